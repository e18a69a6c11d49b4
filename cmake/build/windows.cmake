# On Windows, Cargo makes a static library and CMake links the DLL from it. Nothing here needs make or a shell.
include(CheckLanguage)
include(cmake/build/rust-target.cmake)
option(FERROTIFF_COMMAND "Build ferrotiff.exe" ON)

string(TOUPPER "${FERROTIFF_RUST_TARGET}" target_key)
string(REPLACE "-" "_" target_key "${target_key}")
set(cargo_environment "")
if(MINGW)
  # Cargo finds Microsoft's tools by itself.
  list(APPEND cargo_environment "CC_${FERROTIFF_RUST_TARGET}=${CMAKE_C_COMPILER}"
    "CARGO_TARGET_${target_key}_LINKER=${CMAKE_C_COMPILER}")
elseif(CMAKE_MSVC_RUNTIME_LIBRARY AND NOT CMAKE_MSVC_RUNTIME_LIBRARY MATCHES "DLL")
  set(flags CARGO_TARGET_${target_key}_RUSTFLAGS)
  list(APPEND cargo_environment "${flags}=$ENV{${flags}} -Ctarget-feature=+crt-static")
endif()
set(cargo "${CMAKE_COMMAND}" -E env ${cargo_environment} "${FERROTIFF_CARGO}")
separate_arguments(cargo_arguments NATIVE_COMMAND "${FERROTIFF_CARGO_FLAGS}")
list(APPEND cargo_arguments --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml" --profile "${FERROTIFF_PROFILE}"
  --target "${FERROTIFF_RUST_TARGET}" --target-dir "${FERROTIFF_TARGET_DIR}")
string(REGEX REPLACE "^dev$" debug profile_folder "${FERROTIFF_PROFILE}")
set(cargo_output "${FERROTIFF_TARGET_DIR}/${FERROTIFF_RUST_TARGET}/${profile_folder}")

file(MAKE_DIRECTORY "${prefix}/bin" "${prefix}/lib")
get_target_property(archive ferrotiff::static IMPORTED_LOCATION)
add_custom_target(ferrotiff_archive
  COMMAND ${cargo} rustc --lib --crate-type staticlib ${cargo_arguments}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different
    "${cargo_output}/${CMAKE_STATIC_LIBRARY_PREFIX}ferrotiff${CMAKE_STATIC_LIBRARY_SUFFIX}" "${archive}"
  BYPRODUCTS "${archive}"
  USES_TERMINAL VERBATIM)

# The DLL exports what libtiff.so.6 does, and the two calls that take a name in UTF-16.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS abi/baseline.txt include/ferrotiff.h)
file(STRINGS abi/baseline.txt exports REGEX "^symbol libtiff\\.so\\.6 .*@LIBTIFF_")
list(TRANSFORM exports REPLACE "^symbol [^ ]+ ([^@]+).*" "\\1")
if(FERROTIFF_CARGO_FLAGS MATCHES "no-default-features" AND NOT FERROTIFF_CARGO_FLAGS MATCHES "sgilog")
  list(FILTER exports EXCLUDE REGEX "^(LogL|uv_|XYZtoRGB24)")
endif()
file(READ include/ferrotiff.h header)
string(REGEX MATCHALL "\n[A-Za-z][A-Za-z0-9_ ]*[ *]FTIFF[A-Za-z0-9]+\\(" prototypes "${header}")
list(TRANSFORM prototypes REPLACE ".*[ *](FTIFF[A-Za-z0-9]+)\\($" "\\1")
list(APPEND exports ${prototypes})
list(JOIN exports "\n" exports)
set(definitions "${PROJECT_BINARY_DIR}/tiff.def")
file(CONFIGURE OUTPUT "${definitions}" CONTENT "LIBRARY tiff.dll\nEXPORTS\n${exports}\nTIFFOpenW\nTIFFOpenWExt\n")

# An expression keeps Visual Studio from adding the configuration's name to a folder.
set(CMAKE_DEBUG_POSTFIX "")
set(into_prefix RUNTIME_OUTPUT_DIRECTORY "$<1:${prefix}/bin>" ARCHIVE_OUTPUT_DIRECTORY "$<1:${prefix}/lib>")
get_target_property(system_libraries ferrotiff::static INTERFACE_LINK_LIBRARIES)
add_library(ferrotiff_dll SHARED src/sys/windows/dll.c "${definitions}")
set_target_properties(ferrotiff_dll PROPERTIES OUTPUT_NAME tiff PREFIX "" ${into_prefix})
target_link_libraries(ferrotiff_dll PRIVATE "${archive}" ${system_libraries})
add_dependencies(ferrotiff_dll ferrotiff_archive)
add_custom_target(ferrotiff_build ALL)
add_dependencies(ferrotiff_build ferrotiff_dll)

if(MINGW)
  target_link_options(ferrotiff_dll PRIVATE -static LINKER:--gc-sections,--dynamicbase,--nxcompat
    $<$<NOT:$<STREQUAL:${FERROTIFF_PROFILE},dev>>:-s>)
  # Microsoft's linker takes LLVM's import libraries as its own, and GNU's only without /OPT:REF.
  find_program(FERROTIFF_DLLTOOL llvm-dlltool)
  if(FERROTIFF_DLLTOOL)
    add_custom_command(TARGET ferrotiff_dll POST_BUILD
      COMMAND "${FERROTIFF_DLLTOOL}" -m ${dlltool_machine} -d "${definitions}" -l "${prefix}/lib/tiff.lib"
      BYPRODUCTS "${prefix}/lib/tiff.lib" VERBATIM)
  endif()
endif()

# C++ streams cannot cross from one compiler's code to another's, so this part is only ever a static library.
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
  add_library(ferrotiff_streams STATIC src/capi/adapters/stream_open.cpp)
  target_include_directories(ferrotiff_streams PRIVATE include)
  set_target_properties(ferrotiff_streams PROPERTIES OUTPUT_NAME tiffxx ${into_prefix})
  add_dependencies(ferrotiff_build ferrotiff_streams)
endif()

if(FERROTIFF_COMMAND)
  add_custom_target(ferrotiff_command
    COMMAND ${cargo} build --bin ferrotiff --features cli ${cargo_arguments}
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_output}/ferrotiff.exe" "${prefix}/bin"
    BYPRODUCTS "${prefix}/bin/ferrotiff.exe"
    USES_TERMINAL VERBATIM)
  add_dependencies(ferrotiff_command ferrotiff_archive)
  add_dependencies(ferrotiff_build ferrotiff_command)
endif()

set(VERSION "${PROJECT_VERSION}")
list(TRANSFORM system_libraries PREPEND -l OUTPUT_VARIABLE SYSTEM_LIBS)
list(JOIN SYSTEM_LIBS " " SYSTEM_LIBS)
function(ferrotiff_fill_in source_folder folder)
  file(GLOB templates "${source_folder}/*.in")
  foreach(template IN LISTS templates)
    get_filename_component(name "${template}" NAME_WLE)
    configure_file("${template}" "${prefix}/lib/${folder}/${name}" @ONLY)
  endforeach()
endfunction()
ferrotiff_fill_in(cmake cmake/ferrotiff)
ferrotiff_fill_in(cmake/tiff cmake/tiff)
ferrotiff_fill_in(tools/pkgconfig pkgconfig)

# The package files find the rest from where they lie, so the folders keep their usual names.
install(DIRECTORY "${prefix}/bin" "${prefix}/lib" include DESTINATION . USE_SOURCE_PERMISSIONS)
install(FILES LICENSE-APACHE LICENSE-MIT NOTICE DESTINATION share/doc/ferrotiff)
