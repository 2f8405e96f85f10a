#include <errno.h>
#include <seccomp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/array.h"
#include "import/reader.h"

static bool set_limit(int resource, rlim_t value) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0) {
        return false;
    }
    limit.rlim_cur = limit.rlim_max = value < limit.rlim_max ? value : limit.rlim_max;
    return setrlimit(resource, &limit) == 0;
}

/* The budget comes on top of this: libraries, and the terabytes that a sanitizer reserves. */
static rlim_t address_space_in_use(void) {
    char pages[32] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    if (file) {
        pages[fread(pages, 1, sizeof pages - 1, file)] = '\0';
        fclose(file);
    }
    return strtoull(pages, NULL, 10) * sysconf(_SC_PAGESIZE);
}

/* Several readers may together exhaust the machine. The kernel should then end one of them, not the daemon.
 */
static void volunteer_for_oom_killer(void) {
    FILE *file = fopen("/proc/self/oom_score_adj", "we");
    if (file) {
        fputs("1000", file);
        fclose(file);
    }
}

static void filter_system_calls(void) {
    static const int allowed[] = {
        SCMP_SYS(read),         SCMP_SYS(write),          SCMP_SYS(brk),         SCMP_SYS(mmap),
        SCMP_SYS(mmap2),        SCMP_SYS(munmap),         SCMP_SYS(mremap),      SCMP_SYS(mprotect),
        SCMP_SYS(madvise),      SCMP_SYS(futex),          SCMP_SYS(exit),        SCMP_SYS(exit_group),
        SCMP_SYS(rt_sigreturn), SCMP_SYS(rt_sigprocmask), SCMP_SYS(sigaltstack), SCMP_SYS(clock_gettime),
    };
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));
    if (!filter) {
        return;
    }
    for (int i = 0; i < COUNT_OF(allowed); i++) {
        seccomp_rule_add(filter, SCMP_ACT_ALLOW, allowed[i], 0);
    }
    seccomp_load(filter);
    seccomp_release(filter);
}

bool sandbox_enter(MeshBudget budget) {
    volunteer_for_oom_killer();
    rlim_t memory = address_space_in_use() + ((rlim_t)budget.megabytes << 20);
    /* The daemon's deadline comes first; this one is for when the daemon is gone. */
    rlim_t seconds = budget.seconds + 1;
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || !set_limit(RLIMIT_AS, memory) ||
        !set_limit(RLIMIT_CPU, seconds) || !set_limit(RLIMIT_CORE, 0) || !set_limit(RLIMIT_NOFILE, 0)) {
        return false;
    }
    /* Some emulators have no seccomp. There the limit of no descriptors still keeps files and sockets shut.
     */
    filter_system_calls();
    return true;
}
