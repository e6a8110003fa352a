add_executable(policy_scaling EXCLUDE_FROM_ALL bench/policy_scaling.c)
target_link_libraries(policy_scaling PRIVATE test_support)

ssdsim_add_example(buffer_extending_test "A replacement policy" buffer/policies.c "")
