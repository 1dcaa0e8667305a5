# How all our code is compiled.
if(SSK_SANITIZE)
  add_compile_options(-fsanitize=${SSK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SSK_SANITIZE})
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT SSK_PORTABLE_ONLY)
  set(SSK_X86_KERNELS 1)
else()
  set(SSK_X86_KERNELS 0)
endif()

# A fused multiply-add rounds differently, so allowing the compiler to form one would make results
# depend on the instruction set. Kernels ask for one by name, with multiply_add of lanes.h.
function(ssk_options target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wconversion -Wshadow -Wpedantic -Wvla -ffp-contract=off -fno-math-errno
    $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>
    $<$<BOOL:${SSK_WERROR}>:-Werror>)
  target_compile_definitions(${target} PRIVATE _DEFAULT_SOURCE SSK_X86_KERNELS=${SSK_X86_KERNELS})
endfunction()
