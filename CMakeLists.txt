# For FetchContent and add_subdirectory. The Makefile does the building; this wraps its results as targets.
cmake_minimum_required(VERSION 3.18)
project(ferrotiff LANGUAGES C)

set(FERROTIFF_PROFILE release CACHE STRING "The Cargo profile: release or dev")
find_program(FERROTIFF_MAKE NAMES gmake make REQUIRED)
find_program(FERROTIFF_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" REQUIRED)

set(prefix "${PROJECT_BINARY_DIR}/prefix")
set(make_arguments "BUILD=${prefix}" "CARGO_TARGET_DIR=${PROJECT_BINARY_DIR}/target" "PROFILE=${FERROTIFF_PROFILE}"
  "CARGO=${FERROTIFF_CARGO}" "CC=${CMAKE_C_COMPILER}")
if(CMAKE_CXX_COMPILER)
  list(APPEND make_arguments "CXX=${CMAKE_CXX_COMPILER}")
endif()

add_custom_target(ferrotiff_build ALL
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS "${FERROTIFF_MAKE}" ${make_arguments}
  BYPRODUCTS "${prefix}/lib/libtiff.so.6" "${prefix}/lib/libtiff.a" "${prefix}/lib/libtiffxx.so.6"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

include(cmake/ferrotiff-targets.cmake.in)
ferrotiff_import("${prefix}/lib" "${PROJECT_SOURCE_DIR}/include" GLOBAL)
foreach(target ferrotiff static cxx)
  add_dependencies(ferrotiff::${target} ferrotiff_build)
endforeach()
if(NOT TARGET TIFF::TIFF)
  add_library(TIFF::TIFF ALIAS ferrotiff::ferrotiff)
endif()

install(CODE "execute_process(COMMAND \"${CMAKE_COMMAND}\" -E env \"BUILD=${prefix}\" \"PREFIX=\${CMAKE_INSTALL_PREFIX}\"
  \"${PROJECT_SOURCE_DIR}/tools/install\" RESULT_VARIABLE failed)
if(failed)
  message(FATAL_ERROR \"ferrotiff was not installed\")
endif()")
