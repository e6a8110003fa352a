ssdsim_add_example(ftl_extending_test "A separation policy" ftl/separation.c
                   "ROW(separation_astray) ROW(separation_unfinished)")
target_link_options(ftl_extending_test PRIVATE LINKER:--wrap=victim_policy_find)
