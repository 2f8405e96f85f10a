#include "base/unicode.h"

#include <stdint.h>
#include <string.h>

#define HIGH_SURROGATES 0xD800
#define LOW_SURROGATES 0xDC00
#define SURROGATES_END 0xE000
#define LAST_CHARACTER 0x10FFFF
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define NOT_UTF8 "\xFF"

/* By length: the first character that needs it, and the bits that mark the leading byte. */
static const uint32_t first_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
static const uint8_t lead_bits[] = {0, 0, 0xC0, 0xE0, 0xF0, 0xF8};

static bool is_surrogate(uint32_t code) {
    return code >= HIGH_SURROGATES && code < SURROGATES_END;
}

size_t utf8_length(const char *bytes, size_t size) {
    const uint8_t *at = (const uint8_t *)bytes;
    if (at[0] < 0x80) {
        return 1;
    }
    size_t length = 2;
    while (length <= 4 && (at[0] & lead_bits[length + 1]) != lead_bits[length]) {
        length++;
    }
    if (length > 4 || length > size) {
        return 0;
    }
    uint32_t code = at[0] & ~lead_bits[length + 1];
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (at[i] & 0x3F);
    }
    return code >= first_of_length[length] && code <= LAST_CHARACTER && !is_surrogate(code) ? length : 0;
}

static void add_character(Buffer *out, uint32_t code) {
    size_t length = 4;
    while (code < first_of_length[length]) {
        length--;
    }
    uint8_t bytes[4];
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = 0x80 | (code & 0x3F);
        code >>= 6;
    }
    bytes[0] = lead_bits[length] | code;
    buffer_add(out, bytes, length);
}

static uint32_t read_unit(const uint8_t *at, bool big_endian) {
    return big_endian ? at[0] << 8 | at[1] : at[1] << 8 | at[0];
}

static void convert_utf16(const uint8_t *bytes, size_t size, bool big_endian, Buffer *out) {
    for (size_t i = 0; i + 1 < size; i += 2) {
        uint32_t code = read_unit(bytes + i, big_endian);
        uint32_t next = i + 3 < size ? read_unit(bytes + i + 2, big_endian) : 0;
        if (!is_surrogate(code)) {
            add_character(out, code);
        } else if (code < LOW_SURROGATES && is_surrogate(next) && next >= LOW_SURROGATES) {
            add_character(out, first_of_length[4] + ((code - HIGH_SURROGATES) << 10) + next - LOW_SURROGATES);
            i += 2;
        } else {
            buffer_add_text(out, NOT_UTF8);
        }
    }
    if (size % 2) {
        buffer_add_text(out, NOT_UTF8);
    }
}

TextSpan text_as_utf8(const char *bytes, size_t size, Buffer *spare) {
    TextSpan text = {bytes, size};
    const uint8_t *at = (const uint8_t *)bytes;
    /* Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII. */
    bool big_endian = size >= 2 && ((at[0] == 0xFE && at[1] == 0xFF) || (!at[0] && at[1]));
    bool little_endian = size >= 2 && ((at[0] == 0xFF && at[1] == 0xFE) || (at[0] && !at[1]));
    if (big_endian || little_endian) {
        convert_utf16(at, size, big_endian, spare);
        text = (TextSpan){spare->bytes, spare->size};
    }
    size_t mark_size = strlen(BYTE_ORDER_MARK);
    if (text.size >= mark_size && memcmp(text.bytes, BYTE_ORDER_MARK, mark_size) == 0) {
        text = (TextSpan){text.bytes + mark_size, text.size - mark_size};
    }
    return text;
}
