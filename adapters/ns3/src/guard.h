/* Keeps C++ exceptions from reaching C code. */
#ifndef SSK_NS3_GUARD_H
#define SSK_NS3_GUARD_H

#include <ssk/core/error.h>

#include <exception>
#include <new>

/* Does work that returns a status, for a caller in C: whatever it throws becomes a status too. */
template <typename Work> ssk_status SskGuard(ssk_error *error, Work work) noexcept
{
    try {
        return work();
    } catch (const std::bad_alloc &) {
        return SSK_FAIL_MEMORY(error);
    } catch (const std::exception &exception) {
        return SSK_FAIL(error, SSK_FAILED, "an exception: %s", exception.what());
    } catch (...) {
        return SSK_FAIL(error, SSK_FAILED, "an exception of unknown type");
    }
}

#endif
