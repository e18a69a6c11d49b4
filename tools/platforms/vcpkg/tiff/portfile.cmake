# An overlay for vcpkg's port of libtiff. It builds the checkout that it lies in, and needs Cargo.
get_filename_component(source "${CMAKE_CURRENT_LIST_DIR}/../../../.." ABSOLUTE)
vcpkg_check_linkage(ONLY_DYNAMIC_LIBRARY)
vcpkg_check_features(OUT_FEATURE_OPTIONS options FEATURES tools FERROTIFF_COMMAND)

# The library shares the program's C runtime, whichever that is, so one build serves both configurations.
set(wanted_type "${VCPKG_BUILD_TYPE}")
set(VCPKG_BUILD_TYPE release)
vcpkg_cmake_configure(SOURCE_PATH "${source}" OPTIONS ${options} MAYBE_UNUSED_VARIABLES FERROTIFF_COMMAND)
vcpkg_cmake_install()
set(VCPKG_BUILD_TYPE "${wanted_type}")
set(package "${CURRENT_PACKAGES_DIR}")

if("tools" IN_LIST FEATURES)
  vcpkg_copy_tools(TOOL_NAMES ferrotiff AUTO_CLEAN)
else()
  vcpkg_clean_executables_in_bin(FILE_NAMES ferrotiff)
endif()

# vcpkg keeps CMake's packages under share/, and the licences in one file.
file(REMOVE_RECURSE "${package}/share")
file(RENAME "${package}/lib/cmake" "${package}/share")
vcpkg_replace_string("${package}/share/ferrotiff/ferrotiff-config.cmake" [[/../.."]] [[/../../lib"]])
vcpkg_install_copyright(FILE_LIST "${source}/LICENSE-APACHE" "${source}/LICENSE-MIT" "${source}/NOTICE")

if(NOT VCPKG_BUILD_TYPE)
  file(GLOB folders "${package}/bin" "${package}/lib")
  file(COPY ${folders} DESTINATION "${package}/debug")
endif()
vcpkg_fixup_pkgconfig(SKIP_CHECK)
set(VCPKG_POLICY_ONLY_RELEASE_CRT enabled)
