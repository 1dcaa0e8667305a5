set(code_sources
  src/code/fitting.c)
set(code_kernels)
