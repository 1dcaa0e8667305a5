/* A setting is one row, and the line that uses it. It shares the new scheme's copy of the sources.
 */
#ifndef TEST_EXTENSION_SETTING_H
#define TEST_EXTENSION_SETTING_H

#define PROGRAM "build/ssksim"

/* Changes the copy in source/, and returns the further targets to build from it. */
const char *add_the_setting(void);

/* Once those are built in build/. */
void use_the_setting(void);

#endif
