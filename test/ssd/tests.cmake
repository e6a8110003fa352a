foreach(name scan_commit ftl_unmap flash_program flash_read flash_erase read_path_add
             waits_add_barrier writeback_pad)
  target_link_options(ssd_faults_test PRIVATE LINKER:--wrap=${name})
endforeach()
