# On Unix the Makefile does the building, and tools/install the installing.
option(FERROTIFF_REPLACE_LIBTIFF "Under /usr or /usr/local, install where every program finds the library" OFF)
find_program(FERROTIFF_MAKE NAMES gmake make REQUIRED)

set(make_arguments "BUILD=${prefix}" "CARGO_TARGET_DIR=${FERROTIFF_TARGET_DIR}" "PROFILE=${FERROTIFF_PROFILE}"
  "CARGO=${FERROTIFF_CARGO}" "CC=${CMAKE_C_COMPILER}")
if(FERROTIFF_CARGO_FLAGS)
  list(APPEND make_arguments "CARGOFLAGS=${FERROTIFF_CARGO_FLAGS}")
endif()
if(CMAKE_CXX_COMPILER)
  list(APPEND make_arguments "CXX=${CMAKE_CXX_COMPILER}")
endif()

set(libraries "")
foreach(target ferrotiff static cxx)
  get_target_property(library ferrotiff::${target} IMPORTED_LOCATION)
  list(APPEND libraries "${library}")
endforeach()
add_custom_target(ferrotiff_build ALL
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS "${FERROTIFF_MAKE}" ${make_arguments}
  BYPRODUCTS ${libraries}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

# A linker flag would not do: when CMake installs, it leaves an empty entry beside one, which means the current folder.
function(ferrotiff_add_run_path directory)
  get_property(run_path GLOBAL PROPERTY FERROTIFF_RUN_PATH)
  get_directory_property(targets DIRECTORY "${directory}" BUILDSYSTEM_TARGETS)
  get_directory_property(subdirectories DIRECTORY "${directory}" SUBDIRECTORIES)
  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(type MATCHES "EXECUTABLE|SHARED|MODULE")
      set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH "${run_path}")
    endif()
  endforeach()
  foreach(subdirectory IN LISTS subdirectories)
    ferrotiff_add_run_path("${subdirectory}")
  endforeach()
endfunction()

# The loader and the compiler search these prefixes unasked, so our files there would hide the system's libtiff from
# every program. They go to a folder of their own, which the project's programs are told of.
set(system_prefix "^/*(usr(/local)?)?/*$")
if(NOT FERROTIFF_REPLACE_LIBTIFF AND CMAKE_INSTALL_PREFIX MATCHES "${system_prefix}")
  get_filename_component(libdir "${CMAKE_INSTALL_LIBDIR}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
  set_property(GLOBAL PROPERTY FERROTIFF_RUN_PATH "${libdir}/ferrotiff/lib")
  if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
    cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL ferrotiff_add_run_path "${CMAKE_SOURCE_DIR}")
  endif()
endif()
configure_file(cmake/build/install.cmake.in install-ferrotiff.cmake @ONLY)
install(SCRIPT "${PROJECT_BINARY_DIR}/install-ferrotiff.cmake")
