cmake_minimum_required(VERSION 3.16)
project(fetching LANGUAGES C)

include(FetchContent)
FetchContent_Declare(ssk GIT_REPOSITORY ${URL} GIT_TAG snapshot)
FetchContent_MakeAvailable(ssk)

add_executable(program ${PROGRAM})
target_link_libraries(program PRIVATE ssk::phy)
