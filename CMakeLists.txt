# Builds ferrotiff alone, or inside a project through FetchContent or add_subdirectory.
cmake_minimum_required(VERSION 3.18)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(ferrotiff VERSION ${version} LANGUAGES C)

set(FERROTIFF_PROFILE release CACHE STRING "The Cargo profile: release or dev")
set(FERROTIFF_CARGO_FLAGS "" CACHE STRING "Further arguments for Cargo, such as features")
set(FERROTIFF_TARGET_DIR "${PROJECT_BINARY_DIR}/target" CACHE PATH "Where Cargo builds")
find_program(FERROTIFF_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin" REQUIRED)
include(GNUInstallDirs)

# Either file defines ferrotiff_build, which fills this folder like an installation, and the rules to install it.
set(prefix "${PROJECT_BINARY_DIR}/prefix")
include(cmake/ferrotiff-targets.cmake.in)
ferrotiff_import("${prefix}/lib" "${PROJECT_SOURCE_DIR}/include" GLOBAL)
if(WIN32)
  include(cmake/build/windows.cmake)
else()
  include(cmake/build/unix.cmake)
endif()
foreach(target ferrotiff static cxx)
  add_dependencies(ferrotiff::${target} ferrotiff_build)
endforeach()

# A project that has found another libtiff already keeps it.
if(NOT TARGET TIFF::TIFF AND NOT TARGET TIFF::tiff)
  add_library(TIFF::TIFF ALIAS ferrotiff::ferrotiff)
  add_library(TIFF::tiff ALIAS ferrotiff::ferrotiff)
  add_library(TIFF::CXX ALIAS ferrotiff::cxx)
  add_library(TIFF::tiffxx ALIAS ferrotiff::cxx)
  # From CMake 3.24 on, a later find_package(TIFF) anywhere in the project then gets this library too.
  if(CMAKE_FIND_PACKAGE_REDIRECTS_DIR)
    foreach(file tiff-config.cmake tiff-config-version.cmake)
      configure_file(cmake/tiff/${file}.in "${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/${file}" COPYONLY)
    endforeach()
  endif()
endif()
