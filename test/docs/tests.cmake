# One test for each page of the manual that has commands, all on one installed tree. A sanitized
# library cannot be loaded by the plain programs that the pages run.
if(NOT SSDSIM_SANITIZE)
  set(prefix ${CMAKE_CURRENT_BINARY_DIR}/installed)
  ssdsim_add_test(docs/install "BUILD=${PROJECT_BINARY_DIR}" sh ${CMAKE_CURRENT_LIST_DIR}/install.sh
                  ${prefix})
  set_tests_properties(docs/install PROPERTIES FIXTURES_SETUP installed)
  ssdsim_add_test(docs/package "CC=${CMAKE_C_COMPILER}" sh ${CMAKE_CURRENT_LIST_DIR}/package.sh
                  ${prefix})
  set_tests_properties(docs/package PROPERTIES FIXTURES_REQUIRED installed)

  file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/*/*.md
       ${PROJECT_SOURCE_DIR}/docs/*/*.md)
  # The README builds what the others use.
  list(PREPEND pages README.md)
  ssdsim_add_test(docs/checkout "BUILD=${PROJECT_BINARY_DIR}" "CC=${CMAKE_C_COMPILER}"
                  sh ${CMAKE_CURRENT_LIST_DIR}/checkout.sh ${pages})

  foreach(page ${pages} docs/ssdsim.1)
    # A page's first commands must bring its test into being.
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${page})
    file(STRINGS ${PROJECT_SOURCE_DIR}/${page} blocks
         REGEX "^ *```(sh|sh root|python) *$|^\\.SH EXAMPLES")
    if(NOT blocks)
      continue()
    endif()
    string(REGEX REPLACE "^docs/|\\.md$" "" name ${page})
    ssdsim_add_test(docs/page/${name} "BUILD=${PROJECT_BINARY_DIR}"
                    sh ${CMAKE_CURRENT_LIST_DIR}/page.sh ${prefix} ${page})
    set_tests_properties(docs/page/${name} PROPERTIES FIXTURES_REQUIRED installed)
  endforeach()
endif()
