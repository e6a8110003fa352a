# What `cmake --install` and CPack deliver. Everything finds the rest by relative paths, so an
# installed tree can be moved.
include(CMakePackageConfigHelpers)
set(cmake_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ssdsim)

# The quick start builds the program alone.
install(CODE "
  execute_process(COMMAND \"${CMAKE_COMMAND}\" --build \"${PROJECT_BINARY_DIR}\" --target libssdsim
                  RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR \"The library did not build, so nothing was installed.\")
  endif()")

install(TARGETS ssdsim)
install(TARGETS libssdsim EXPORT ssdsim)
install(FILES app/ssdsim.h TYPE INCLUDE)
install(EXPORT ssdsim NAMESPACE ssdsim:: FILE ssdsimConfig.cmake DESTINATION ${cmake_dir})
write_basic_package_version_file(ssdsimConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/ssdsimConfigVersion.cmake DESTINATION ${cmake_dir})

file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(app/package/ssdsim.pc.in ssdsim.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ssdsim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(DIRECTORY parameters traces plot DESTINATION ${CMAKE_INSTALL_DATADIR}/ssdsim
        USE_SOURCE_PERMISSIONS)
install(FILES docs/ssdsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN ssdsim.1 EXCLUDE)

install(FILES test/examples/closed_loop.c DESTINATION ${CMAKE_INSTALL_DATADIR}/ssdsim/examples)

# The manual and the data link to each other as they do in the source tree.
function(ssdsim_install_link name from to)
  file(RELATIVE_PATH way ${CMAKE_INSTALL_FULL_${from}} ${to}/${name})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links/installed)
  file(CREATE_LINK ${way} ${PROJECT_BINARY_DIR}/links/installed/${name} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/links/installed/${name} DESTINATION ${CMAKE_INSTALL_${from}})
endfunction()
set(CMAKE_INSTALL_SSDSIM_DATADIR ${CMAKE_INSTALL_DATADIR}/ssdsim)
set(CMAKE_INSTALL_FULL_SSDSIM_DATADIR ${data_dir})
foreach(name parameters traces plot)
  ssdsim_install_link(${name} DOCDIR ${data_dir})
endforeach()
foreach(name docs README.md)
  ssdsim_install_link(${name} SSDSIM_DATADIR ${CMAKE_INSTALL_FULL_DOCDIR})
endforeach()

# Debian's Python looks here under /usr.
set(SSDSIM_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python module is installed")
get_filename_component(module_dir ${SSDSIM_PYTHON_DIR}/ssdsim ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH module_to_lib ${module_dir} ${CMAKE_INSTALL_FULL_LIBDIR})
file(GENERATE OUTPUT library_path CONTENT "${module_to_lib}/$<TARGET_SONAME_FILE_NAME:libssdsim>\n")
install(DIRECTORY app/python/ssdsim DESTINATION ${SSDSIM_PYTHON_DIR} PATTERN __pycache__ EXCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/library_path DESTINATION ${SSDSIM_PYTHON_DIR}/ssdsim)

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_CONTACT "The ssdsim authors")
set(CPACK_PACKAGE_VENDOR "The ssdsim authors")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Replays block and file traces on models of an SSD, a disk and the host layers over them.")
set(CPACK_DEBIAN_PACKAGE_DEPENDS libc6)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3, xz-utils")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
