#include "core/trace/workload/fio_keys.h"

#include "core/spelling.h"

#include <string.h>

/* Each with its other name, if it has one. */
static const char *const shaping[][2] = {
    {"blockalign", "ba"},
    {"bs", "blocksize"},
    {"bs_is_seq_rand"},
    {"bsrange", "blocksize_range"},
    {"bssplit"},
    {"dataplacement", "data_placement"},
    {"directory"},
    {"do_verify"},
    {"end_fsync"},
    {"exit_what"},
    {"exitall"},
    {"fdatasync"},
    {"fdp"},
    {"filename"},
    {"filename_format"},
    {"filesize"},
    {"fill_device", "fill_fs"},
    {"fsync"},
    {"fsync_on_close"},
    {"io_size", "io_limit"},
    {"io_submit_mode"},
    {"iodepth"},
    {"iodepth_batch_complete_min", "iodepth_batch_complete"},
    {"iodepth_low"},
    {"ioengine"},
    {"kb_base"},
    {"loops"},
    {"name"},
    {"new_group"},
    {"norandommap"},
    {"number_ios"},
    {"numjobs"},
    {"offset", "fileoffset"},
    {"offset_align"},
    {"offset_increment"},
    {"percentage_random"},
    {"plid_select", "fdp_pli_select"},
    {"plids", "fdp_pli"},
    {"ramp_time"},
    {"random_distribution"},
    {"random_generator"},
    {"randrepeat", "allrandrepeat"},
    {"randseed"},
    {"rate"},
    {"rate_ignore_thinktime"},
    {"rate_iops"},
    {"rate_process"},
    {"runtime", "timeout"},
    {"rw", "readwrite"},
    {"rw_sequencer"},
    {"rwmixread"},
    {"rwmixwrite"},
    {"serialize_overlap"},
    {"size"},
    {"startdelay"},
    {"stonewall", "wait_for_previous"},
    {"sync"},
    {"thinktime"},
    {"thinktime_blocks"},
    {"thinktime_blocks_type"},
    {"thinktime_iotime"},
    {"time_based"},
    {"verify"},
    {"wait_for"},
    {"write_hint"},
    {"writefua"},
};

/* Also those that only tune a key that is lacking, and do nothing without it. */
static const char host_keys[] =
    "description filetype unique_filename lockfile iodepth_batch iodepth_batch_submit "
    "iodepth_batch_complete_max sync_file_range softrandommap openfiles file_service_type "
    "fallocate fadvise_hint direct buffered atomic overwrite clocksource mem iomem "
    "iomem_align mem_align verify_policy verifysort verifysort_nr verify_interval "
    "verify_offset verify_pattern verify_pattern_interval verify_fatal verify_dump "
    "verify_async verify_async_cpus verify_backlog verify_backlog_batch experimental_verify "
    "verify_state_load verify_state_save verify_write_sequence verify_header_seed "
    "trim_verify_zero trim_backlog trim_backlog_batch write_iolog read_iolog_chunked "
    "replay_no_stall replay_redirect replay_scale replay_align replay_time_scale "
    "replay_skip merge_blktrace_file merge_blktrace_scalars merge_blktrace_iters "
    "exec_prerun exec_postrun ioscheduler lockmem rwmixcycle comm nice prio prioclass "
    "priohint thinktime_spin rate_min ratemin rate_iops_min rate_cycle ratecycle "
    "max_latency latency_window latency_percentile latency_run invalidate create_serialize "
    "create_fsync create_on_open allow_file_create allow_mounted_write cpumask cpus_allowed "
    "cpus_allowed_policy numa_cpu_nodes numa_mem_policy gpu_dev_id unlink unlink_each_loop "
    "exitall_on_error thread threads per_job_logs write_bw_log write_lat_log write_iops_log "
    "write_hist_log log_entries log_avg_msec log_hist_msec log_hist_coarseness "
    "log_window_value log_max_value log_offset log_prio log_issue_time log_compression "
    "log_compression_cpus log_store_compressed log_alternate_epoch log_unix_epoch "
    "log_alternate_epoch_clock_id block_error_percentiles bwavgtime iopsavgtime "
    "group_reporting stats zero_buffers refill_buffers scramble_buffers buffer_pattern "
    "buffer_compress_percentage buffer_compress_chunk dedupe_percentage dedupe_global "
    "dedupe_mode dedupe_working_set_percentage clat_percentiles lat_percentiles "
    "slat_percentiles percentile_list significant_figures disk_util gtod_reduce gtod_cpu "
    "disable_lat disable_clat disable_slat disable_bw_measurement disable_bw "
    "job_start_clock_id unified_rw_reporting continue_on_error ignore_error error_dump "
    "cgroup cgroup_nodelete cgroup_weight uid gid unit_base hugepage-size hugepage_size "
    "flow_id flow_watermark flow_sleep steadystate_duration ss_dur steadystate_ramp_time "
    "ss_ramp steadystate_check_interval ss_interval spr_num_regions spr_op spr_cs "
    "random_sequence_stride ";

static const char engine_keys[] =
    "hipri hipri_percentage fixedbufs registerfiles sqthread_poll sqthread_poll_cpu "
    "nonvectored uncached nowait force_async cmd_type cdb_len md_per_io_size pi_act pi_chk "
    "apptag apptag_mask deac verify_bytchk userspace_reap libaio_vectored "
    "cmdprio_percentage cmdprio_class cmdprio_hint cmdprio cmdprio_bssplit thp "
    "no_completion_thread libblkio_driver libblkio_path libblkio_pre_connect_props "
    "libblkio_num_entries libblkio_queue_size libblkio_pre_start_props libblkio_vectored "
    "libblkio_wait_mode libblkio_force_enable_completion_eventfd xnvme_be xnvme_mem "
    "xnvme_async xnvme_sync xnvme_admin xnvme_dev_nsid xnvme_dev_subnqn xnvme_iovec "
    "gpu_dev_ids cuda_io rocm_io initiator uri nfs_url clustername rbdname pool clientname "
    "conf busy_poll touch_objects rbd_encryption_format rbd_encryption_passphrase cont "
    "chunk_size object_class svcl volume brick single-instance single_instance namenode "
    "hostname port hdfsdirectory hdfs_use_direct spdk_conf spdk_json_conf spdk_mem "
    "spdk_single_seg spdk_rpc_listen_addr spdk_tracing env_context log_flags mem_size_mb "
    "shm_id enable_interrupts enable_sgl sge_size disable_pcie_sgl_merge hostnqn "
    "digest_enable enable_vmd print_qid_mappings ";

enum { MOST_ALIKE = 15 };

static const struct {
    const char *subject;
    const char *keys[MOST_ALIKE][2]; /* each with its neutral value, if it has one */
} lacking[] = {
    {"placement from a file that a job names (--set handle_ranges=FILE reads it)", {{"dp_scheme"}}},
    {"zones",
     {{"zonemode", "none"},
      {"zonesize", "0"},
      {"zonecapacity", "0"},
      {"zonerange", "0"},
      {"zoneskip", "0"},
      {"read_beyond_wp", "0"},
      {"max_open_zones", "0"},
      {"job_max_open_zones", "0"},
      {"ignore_zone_limits", "0"},
      {"zone_reset_threshold"},
      {"zone_reset_frequency"},
      {"recover_zbd_write_error", "0"},
      {"write_zone_remainder", "0"},
      {"initial_zone_reset", "0"},
      {"zone_append", "0"}}},
    {"SPDK's priorities (--set arbitration=weighted has its own)", {{"enable_wrr", "0"}}},
    {"a file system, or several files in a job",
     {{"nrfiles", "1"},
      {"nr_files", "1"},
      {"opendir"},
      {"file_append", "0"},
      {"create_only", "0"},
      {"pre_read", "0"},
      {"write_barrier", "0"},
      {"end_syncfs", "0"}}},
    {"jobs that steer by each other or by their results",
     {{"flow", "0"}, {"latency_target", "0"}, {"steadystate"}, {"ss"}}},
    {"requests that are not whole sectors", {{"bs_unaligned", "0"}, {"blocksize_unaligned", "0"}}},
    {"reading back what was written", {{"verify_only", "0"}, {"trim_percentage", "0"}}},
    {"commands other than read, write, trim and flush",
     {{"num_range", "1"},
      {"stream_id", "0"},
      {"readfua", "0"},
      {"write_mode", "write"},
      {"read_mode", "read"},
      {"verify_mode", "read"},
      {"sg_write_mode", "write"},
      {"libblkio_write_zeroes_on_trim", "0"}}},
    {"a log inside a job (give ssdsim the log itself)", {{"read_iolog"}}},
    {"keys that fio has retired (give percentage_random)", {{"percentage_sequential"}}},
    {"pauses in processor cycles", {{"thinkcycles", "0"}}},
    {"a ramp by size (give ramp_time)", {{"ramp_size", "0"}}},
    {"fio's own preconditioning and profiles", {{"sprandom", "0"}, {"profile"}}},
};

static bool lists(const char *words, const char *name) {
    const size_t length = strlen(name);
    for (const char *at = words; *at; at = strchr(at, ' ') + 1) {
        if (strcspn(at, " ") == length && strncmp(at, name, length) == 0) {
            return true;
        }
    }
    return false;
}

FioKey fio_key_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(shaping); i++) {
        const char *const *const names = shaping[i];
        if (strcmp(names[0], name) == 0 || (names[1] && strcmp(names[1], name) == 0)) {
            return (FioKey){.kind = FIO_SHAPES, .name = names[0]};
        }
    }
    for (size_t i = 0; i < COUNT_OF(lacking); i++) {
        for (size_t j = 0; j < MOST_ALIKE && lacking[i].keys[j][0]; j++) {
            const char *const *const key = lacking[i].keys[j];
            if (strcmp(key[0], name) == 0) {
                return (FioKey){FIO_LACKING, key[0], key[1], lacking[i].subject};
            }
        }
    }
    const bool known = lists(host_keys, name) || lists(engine_keys, name);
    return (FioKey){.kind = known ? FIO_HOST_ONLY : FIO_UNKNOWN, .name = name};
}

const char *fio_key_nearest(const char *name) {
    const char *nearest = shaping[0][0];
    for (size_t i = 1; i < COUNT_OF(shaping); i++) {
        if (edit_distance(name, shaping[i][0]) < edit_distance(name, nearest)) {
            nearest = shaping[i][0];
        }
    }
    return nearest;
}
