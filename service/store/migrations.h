/* The formats of the database. File N of migrations/ turns format N - 1 into format N. */
#ifndef STORE_MIGRATIONS_H
#define STORE_MIGRATIONS_H

#include "store/database.h"

/* The build makes this from migrations/. It ends in NULL. */
extern const char *const migration_scripts[];

/* Only reads. Fails for another program's database and for a format newer than this release knows. */
bool migrations_read_format(Transaction *transaction, int *format, AmbleError *error);

int migrations_latest_format(void);

void migrations_apply(Transaction *transaction, int from_format);

#endif
