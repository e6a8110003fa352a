target_sources(fuzz_mutation_test PRIVATE ${CMAKE_CURRENT_LIST_DIR}/harness.c)

# Built only by run.sh, with clang.
if(CMAKE_C_FLAGS MATCHES "fuzzer-no-link")
  add_executable(fuzz_target ${CMAKE_CURRENT_LIST_DIR}/target.c ${CMAKE_CURRENT_LIST_DIR}/harness.c)
  target_link_libraries(fuzz_target PRIVATE ssdsim_internal)
  target_link_options(fuzz_target PRIVATE -fsanitize=fuzzer)
  add_executable(fuzz_nbd ${CMAKE_CURRENT_LIST_DIR}/nbd_target.c)
  target_link_libraries(fuzz_nbd PRIVATE test_support)
  target_link_options(fuzz_nbd PRIVATE -fsanitize=fuzzer)
endif()
