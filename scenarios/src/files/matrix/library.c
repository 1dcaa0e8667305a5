#include "files/matrix/library.h"

#include <dlfcn.h>
#include <string.h>

ssk_status ssk_library_load(const char *soname, const char *const *names, void *functions,
                            const char *file_name, ssk_error *error)
{
    void *library = dlopen(soname, RTLD_NOW | RTLD_LOCAL);
    for (size_t i = 0; names[i]; i++) {
        void *address = library ? dlsym(library, names[i]) : NULL;
        if (!address) {
            const char *cause = dlerror();
            return SSK_FAIL(error, SSK_FAILED, "%s: this file needs %s, which cannot be loaded: %s",
                            file_name, soname, cause ? cause : names[i]);
        }
        memcpy((char *)functions + i * sizeof address, (const void *)&address, sizeof address);
    }
    return SSK_OK;
}
