# Someone else's project: it links PROGRAM with the installed LIBRARY, shared and static.
cmake_minimum_required(VERSION 3.16)
set(LANGUAGES C CACHE STRING "")
set(WANTED 0.1 CACHE STRING "")
project(outside LANGUAGES ${LANGUAGES})

find_package(ssk ${WANTED} REQUIRED ${COMPONENT})

add_library(program OBJECT ${PROGRAM})
target_link_libraries(program PRIVATE ssk::${LIBRARY})

add_executable(shared $<TARGET_OBJECTS:program>)
target_link_libraries(shared PRIVATE ssk::${LIBRARY})
add_executable(static $<TARGET_OBJECTS:program>)
target_link_libraries(static PRIVATE ssk::${LIBRARY}_static)
