ssdsim_add_example(hybrid_extending_test "A placement" hybrid/placement.c
                   "ROW(\"unfinished\", unfinished_placement)")

target_link_libraries(hybrid_tiers_no_trace_test PRIVATE libssdsim)
