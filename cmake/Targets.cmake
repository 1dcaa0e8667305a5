if(SSK_SANITIZE)
  add_compile_options(-fsanitize=${SSK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SSK_SANITIZE})
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND NOT SSK_PORTABLE_ONLY)
  set(SSK_X86_KERNELS 1)
else()
  set(SSK_X86_KERNELS 0)
endif()

# The options of all our C code. A fused multiply-add rounds differently, so allowing the compiler
# to form one would make results depend on the instruction set.
function(ssk_options target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wconversion -Wshadow -Wpedantic -Wvla -ffp-contract=off -fno-math-errno
    $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes>
    $<$<BOOL:${SSK_WERROR}>:-Werror>)
  target_compile_definitions(${target} PRIVATE _DEFAULT_SOURCE SSK_X86_KERNELS=${SSK_X86_KERNELS})
endfunction()

# One layer: the library ssk_NAME, with its public headers in include/.
function(ssk_layer name)
  add_library(ssk_${name} ${ARGN})
  add_library(ssk::${name} ALIAS ssk_${name})
  target_include_directories(ssk_${name} PUBLIC include PRIVATE src)
  ssk_options(ssk_${name})
endfunction()

# Compiles a vector kernel into a layer once for each instruction set.
function(ssk_kernel layer source)
  set(variants scalar)
  if(SSK_X86_KERNELS)
    list(APPEND variants avx2 avx512)
  endif()
  set(lanes_scalar 4)
  set(lanes_avx2 8)
  set(lanes_avx512 16)
  set(flags_avx2 -mavx2)
  set(flags_avx512 -mavx512f -mavx512dq)
  foreach(variant IN LISTS variants)
    set(target ssk_${layer}_${variant})
    add_library(${target} OBJECT ${source} ${ARGN})
    ssk_options(${target})
    target_compile_options(${target} PRIVATE ${flags_${variant}})
    target_compile_definitions(${target} PRIVATE SSK_LANES=${lanes_${variant}})
    target_include_directories(${target} PRIVATE
      include src ${PROJECT_SOURCE_DIR}/core/include ${PROJECT_SOURCE_DIR}/core/kernel)
    target_link_libraries(${target} PRIVATE deps::sleef)
    target_sources(ssk_${layer} PRIVATE $<TARGET_OBJECTS:${target}>)
  endforeach()
endfunction()
