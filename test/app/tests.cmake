find_package(Threads REQUIRED)
target_link_libraries(app_library_test PRIVATE libssdsim Threads::Threads)

add_executable(closed_loop examples/closed_loop.c)
target_link_libraries(closed_loop PRIVATE libssdsim)

# Python cannot load a sanitized library.
if(NOT SSDSIM_SANITIZE)
  ssdsim_add_test(app/python sh ${CMAKE_CURRENT_LIST_DIR}/python.sh $<TARGET_FILE:libssdsim>)
endif()
