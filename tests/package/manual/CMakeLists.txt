# What a project has before it takes up a block of docs/library.md.
cmake_minimum_required(VERSION 3.16)
project(manual LANGUAGES C)

add_executable(my_simulator ${PROGRAM})
include(${SNIPPET})
