# hybrid/extending gets the placement and the registry row of docs/extending.md, as they stand there.
set(page ${PROJECT_SOURCE_DIR}/docs/extending.md)
set(registry ${PROJECT_SOURCE_DIR}/hybrid/placement.c)
set(example ${CMAKE_CURRENT_BINARY_DIR}/extending_second_miss.c
            ${CMAKE_CURRENT_BINARY_DIR}/extending_placement.c)
add_custom_command(OUTPUT ${example} VERBATIM
                   COMMAND awk -f ${CMAKE_CURRENT_LIST_DIR}/extending.awk ${page} ${registry}
                   DEPENDS ${CMAKE_CURRENT_LIST_DIR}/extending.awk ${page} ${registry})
set_source_files_properties(${example} PROPERTIES COMPILE_OPTIONS "${strict_warnings}")
target_sources(hybrid_extending_test PRIVATE ${example})

target_link_libraries(hybrid_tiers_no_trace_test PRIVATE libssdsim)
