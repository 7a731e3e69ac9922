cmake_minimum_required(VERSION 3.18...3.31)
project(rrgmatch LANGUAGES CXX)

# CXX may hold arguments too, as in "ccache g++".
separate_arguments(compiler_arguments UNIX_COMMAND "${CMAKE_CXX_COMPILER_ARG1}")
execute_process(
  COMMAND sh "${PROJECT_SOURCE_DIR}/scripts/check-compiler" "${CMAKE_CXX_COMPILER}"
          ${compiler_arguments}
  RESULT_VARIABLE too_old
  ERROR_VARIABLE advice)
if(too_old)
  message(FATAL_ERROR "${advice}")
endif()

option(RRGMATCH_WERROR "Treat warnings as errors" OFF)
option(RRGMATCH_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 17) # LEMON 1.3.1 does not compile as C++20
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")

find_package(LEMON REQUIRED)
find_package(Threads REQUIRED)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)

include_directories(cpp)
# No fused multiply-add: every instruction set must round alike.
add_compile_options(-Wall -Wextra -ffp-contract=off)
set_property(GLOBAL PROPERTY RULE_LAUNCH_COMPILE
                             "sh \"${PROJECT_SOURCE_DIR}/scripts/keep-warnings\" <OBJECT>")
if(RRGMATCH_WERROR)
  add_compile_options(-Werror)
endif()
if(RRGMATCH_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/*.cpp)
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS cpp/*.simd.cpp)
list(FILTER sources EXCLUDE REGEX "\\.simd\\.cpp$")

# The template-heavy files would take most of the build time at full optimisation.
file(GLOB glue cpp/bindings/*.cpp)
list(FILTER glue EXCLUDE REGEX "arrays\\.cpp$") # its loops need the vectoriser
if(RRGMATCH_SANITIZE)
  set_source_files_properties(${glue} cpp/matching/lemon.cpp cpp/matching/lemon_integer.cpp
                              PROPERTIES COMPILE_OPTIONS -O0)
else()
  set_source_files_properties(${glue} PROPERTIES COMPILE_OPTIONS -Os)
  set_source_files_properties(cpp/matching/lemon_integer.cpp PROPERTIES COMPILE_OPTIONS -O2)
endif()

# Each *.simd.cpp is compiled once per instruction set; cpp/runtime/isa.hpp picks one at run time.
pybind11_add_module(_core NO_EXTRAS ${sources} ${kernels})
if(kernels AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_library(avx2 OBJECT ${kernels})
  target_compile_options(avx2 PRIVATE -mavx2)
  target_compile_definitions(avx2 PRIVATE RRG_ISA=avx2)
  add_library(avx512 OBJECT ${kernels})
  target_compile_options(avx512 PRIVATE -mavx512f -mavx512bw -mavx512dq -mavx512vl)
  target_compile_definitions(avx512 PRIVATE RRG_ISA=avx512)
  target_link_libraries(_core PRIVATE avx2 avx512)
  target_compile_definitions(_core PRIVATE RRG_X86_KERNELS)
endif()
target_link_libraries(_core PRIVATE LEMON::LEMON Threads::Threads)

install(TARGETS _core DESTINATION rrgmatch)
