add_executable(ssdsim_stalled ${PROJECT_SOURCE_DIR}/app/main.c)
target_link_libraries(ssdsim_stalled PRIVATE test_support)
target_link_options(ssdsim_stalled PRIVATE LINKER:--wrap=flash_erase LINKER:-u,__wrap_flash_erase)
ssdsim_add_test(app/explain/stall sh ${CMAKE_CURRENT_LIST_DIR}/stall.sh $<TARGET_FILE:ssdsim_stalled>)
