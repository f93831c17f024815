cmake_minimum_required(VERSION 3.18)
project(canon LANGUAGES CXX)

option(CANON_STRICT "Treat warnings as errors" OFF)
option(CANON_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

find_package(Python 3.11 COMPONENTS Interpreter Development.Module REQUIRED)
find_package(nanobind CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS canon/native/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_core PRIVATE canon/native)
target_compile_features(_core PRIVATE cxx_std_17)
target_compile_options(_core PRIVATE -Wall -Wextra)
# Every complex number here is finite, so GCC may multiply them without its checks for infinities.
target_compile_options(_core PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)

# NumPy needs these instructions too, so they narrow nothing.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(_core PRIVATE -msse4.2 -mpopcnt)
endif()
if(CANON_STRICT)
  target_compile_options(_core PRIVATE -Werror)
endif()
if(CANON_SANITIZE)
  target_compile_options(_core PRIVATE -O1 -g -fsanitize=address,undefined
                                       -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE -fsanitize=address,undefined)
endif()

install(TARGETS _core LIBRARY DESTINATION canon/native)
