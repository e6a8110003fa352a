#include "core/mqsim/drive.h"

#include "core/mqsim/tags.h"

#include <math.h>
#include <string.h>

/* MQSim's link sends 128 bytes in a packet of 156, and a cycle of a flash command takes 25 ns. */
enum { PCIE_PAYLOAD = 128, PCIE_PACKET = 156, COMMAND_CYCLE_NS = 25 };

/* advanced_command's bits, and the size of an entry of the map cache. */
enum { COPYBACK = 2, MULTI_PLANE_AND_INTERLEAVE = 4 + 8 + 16, MAP_ENTRY_BYTES = 8 };

typedef struct {
    MqsimTags tags;
    MqsimSetter set;
    void *context;
    uint64_t line; /* of the tag that was used last */
} Drive;

static const MqsimTag *use(Drive *drive, const char *name) {
    MqsimTag *const tag = mqsim_tag(&drive->tags, name);
    tag->used = true;
    drive->line = tag->line;
    return tag;
}

static double number(Drive *drive, const char *name) {
    return use(drive, name)->number;
}

static bool is(Drive *drive, const char *name, const char *word) {
    return strcmp(use(drive, name)->text, word) == 0;
}

/* For a tag of which only one value has a counterpart. */
static void use_if(Drive *drive, const char *name, const char *word) {
    MqsimTag *const tag = mqsim_tag(&drive->tags, name);
    tag->used = strcmp(tag->text, word) == 0;
}

static void set(Drive *drive, const char *key, const char *value) {
    if (diag_ok(drive->tags.diag)) {
        drive->set(drive->context, key, value, drive->line);
    }
}

static void set_whole(Drive *drive, const char *key, double value) {
    set(drive, key, arena_format(drive->tags.diag->arena, "%.0f", value));
}

static void copy(Drive *drive, const char *key, const char *name) {
    set(drive, key, use(drive, name)->text);
}

/* A bare number this small would draw a warning that it may be meant in another unit. */
static void copy_time(Drive *drive, const char *key, const char *name) {
    set(drive, key, arena_format(drive->tags.diag->arena, "%sns", use(drive, name)->text));
}

static double planes(Drive *drive) {
    return number(drive, "Flash_Channel_Count") * number(drive, "Chip_No_Per_Channel") *
           number(drive, "Die_No_Per_Chip") * number(drive, "Plane_No_Per_Die");
}

static void set_host(Drive *drive) {
    const double lanes = number(drive, "PCIe_Lane_Count");
    set_whole(drive, "host_link_rate",
              lanes * number(drive, "PCIe_Lane_Bandwidth") * 1e9 * PCIE_PAYLOAD / PCIE_PACKET);
    const bool is_sata = is(drive, "HostInterface_Type", "SATA");
    const double fetched = number(drive, "Queue_Fetch_Size");
    const double depth = number(drive, "IO_Queue_Depth");
    set_whole(drive, "queue_length", is_sata ? depth : fmin(depth, fetched));
    /* These do nothing in MQSim either. */
    mqsim_tag(&drive->tags, "SATA_Processing_Delay")->used = !is_sata;
    use_if(drive, "Enable_ResponseTime_Logging", "FALSE");
    mqsim_tag(&drive->tags, "ResponseTime_Logging_Period_Length")->used =
        mqsim_tag(&drive->tags, "Enable_ResponseTime_Logging")->used;
}

static void set_geometry(Drive *drive) {
    use(drive, "Memory_Type");
    copy(drive, "channel_number", "Flash_Channel_Count");
    const double channels = number(drive, "Flash_Channel_Count");
    set_whole(drive, "chip_number", channels * number(drive, "Chip_No_Per_Channel"));
    copy(drive, "die_number", "Die_No_Per_Chip");
    copy(drive, "plane_number", "Plane_No_Per_Die");
    copy(drive, "block_number", "Block_No_Per_Plane");
    copy(drive, "page_number", "Page_No_Per_Block");
    copy(drive, "page_capacity", "Page_Capacity");
    set_whole(drive, "subpage_capacity", SECTOR_BYTES);
    copy(drive, "overprovide", "Overprovisioning_Ratio");
}

static void set_page_times(Drive *drive) {
    static const char *const times[][4] = {
        {"t_rlsb", "Page_Read_Latency_LSB", "t_plsb", "Page_Program_Latency_LSB"},
        {"t_rmsb", "Page_Read_Latency_MSB", "t_pmsb", "Page_Program_Latency_MSB"},
        {"t_rcsb", "Page_Read_Latency_CSB", "t_pcsb", "Page_Program_Latency_CSB"}};
    const size_t bits = is(drive, "Flash_Technology", "SLC")   ? 1
                        : is(drive, "Flash_Technology", "MLC") ? 2
                                                               : 3;
    set(drive, "cell_type", bits == 1 ? "slc" : bits == 2 ? "mlc" : "tlc");
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        use(drive, times[i][1]);
        use(drive, times[i][3]);
        if (i < bits) {
            copy_time(drive, bits == 1 ? "t_r" : times[i][0], times[i][1]);
            copy_time(drive, bits == 1 ? "t_prog" : times[i][2], times[i][3]);
        }
    }
}

static void set_suspension(Drive *drive) {
    const char *const name = "CMD_Suspension_Support";
    const bool both = is(drive, name, "PROGRAM_ERASE");
    const bool erase = both || is(drive, name, "ERASE");
    const bool program = both || is(drive, name, "PROGRAM");
    set(drive, "suspend", both ? "both" : erase ? "erase" : program ? "program" : "none");
    const double program_ns = number(drive, "Suspend_Program_Time");
    const double erase_ns = number(drive, "Suspend_Erase_Time");
    if (erase || program) {
        copy_time(drive, "t_suspend", program ? "Suspend_Program_Time" : "Suspend_Erase_Time");
    }
    /* There is one t_suspend, and programs are the more often suspended. */
    mqsim_tag(&drive->tags, "Suspend_Erase_Time")->used = !both || erase_ns == program_ns;
}

static void set_flash(Drive *drive) {
    set_page_times(drive);
    copy_time(drive, "t_bers", "Block_Erase_Latency");
    set_suspension(drive);
    use(drive, "Flash_Comm_Protocol");
    set_whole(drive, "t_wc", COMMAND_CYCLE_NS);
    const double width = number(drive, "Flash_Channel_Width");
    set_whole(drive, "channel_rate", width * number(drive, "Channel_Transfer_Rate") * 1e6);
    set_whole(drive, "advanced_command",
              MULTI_PLANE_AND_INTERLEAVE + COPYBACK * is(drive, "Use_Copyback_for_GC", "TRUE"));
    set(drive, "write_ack", "program");
}

static void set_buffer(Drive *drive) {
    const double in_flight = planes(drive) * number(drive, "Page_Capacity");
    const double bytes = number(drive, "Data_Cache_Capacity");
    set_whole(drive, "dram_capacity", bytes);
    use_if(drive, "Data_Cache_Sharing_Mode", "SHARED");
    if (bytes > 0) {
        set(drive, "buffer_accounting", "pages");
        set(drive, "buffer_flush", "background");
        /* In MQSim a write waits only when a page for each plane is on its way to flash. */
        set(drive, "flush_threshold",
            arena_format(drive->tags.diag->arena, "%.0f%%",
                         floor(100 * fmax(0.5, 1 - in_flight / bytes))));
    }
}

static void set_map(Drive *drive) {
    use(drive, "Address_Mapping");
    use_if(drive, "CMT_Sharing_Mode", "SHARED");
    const double pages =
        planes(drive) * number(drive, "Block_No_Per_Plane") * number(drive, "Page_No_Per_Block");
    /* MQSim's entry has two page numbers, and a bit for each sector. Keep the number of entries. */
    const double entry_bytes =
        ceil((2 * log2(pages) + number(drive, "Page_Capacity") / SECTOR_BYTES) / 8);
    const bool is_ideal = is(drive, "Ideal_Mapping_Table", "TRUE");
    const double entries = fmax(1, floor(number(drive, "CMT_Capacity") / entry_bytes));
    if (!is_ideal) {
        set(drive, "map_cache",
            arena_format(drive->tags.diag->arena, "%.0fB", entries * MAP_ENTRY_BYTES));
        set(drive, "map_cache_grain", "entry");
        set(drive, "map_cache_warm", "off");
    }
}

static const char *level_name(char letter) {
    return letter == 'C' ? "channel" : letter == 'W' ? "chip" : letter == 'D' ? "die" : "plane";
}

static void set_allocation(Drive *drive) {
    const char *const order = use(drive, "Plane_Allocation_Scheme")->text;
    set(drive, "allocation", "static");
    set(drive, "static_allocation",
        arena_format(drive->tags.diag->arena, "%s-%s-%s-%s", level_name(order[0]),
                     level_name(order[1]), level_name(order[2]), level_name(order[3])));
}

static void set_gc(Drive *drive) {
    const char *const name = "GC_Block_Selection_Policy";
    const double blocks = number(drive, "Block_No_Per_Plane");
    const double choices = is(drive, name, "RGA") ? fmax(1, floor(log2(blocks))) : 1;
    set(drive, "gc_policy",
        is(drive, name, "GREEDY") ? "greedy"
        : is(drive, name, "FIFO")
            ? "fifo"
            : arena_format(drive->tags.diag->arena, "d-choices:%.0f", choices));
    MqsimTag *const policy = mqsim_tag(&drive->tags, name);
    policy->used = strncmp(policy->text, "RANDOM_P", strlen("RANDOM_P")) != 0;
    set(drive, "gc_write_point", "on");
    use(drive, "GC_Hard_Threshold");
    const bool gives_way = is(drive, "Preemptible_GC_Enabled", "TRUE");
    if (gives_way) {
        set(drive, "idle_gc", "on");
        copy(drive, "gc_threshold", "GC_Exec_Threshold");
    }
    copy(drive, "gc_hard_threshold", gives_way ? "GC_Hard_Threshold" : "GC_Exec_Threshold");
}

static void set_wear(Drive *drive) {
    const bool is_dynamic = is(drive, "Dynamic_Wearleveling_Enabled", "TRUE");
    const bool is_static = is(drive, "Static_Wearleveling_Enabled", "TRUE");
    set(drive, "wear_leveling", is_static ? "static" : is_dynamic ? "dynamic" : "none");
    /* Here static levelling includes dynamic. */
    mqsim_tag(&drive->tags, "Dynamic_Wearleveling_Enabled")->used = is_dynamic || !is_static;
    use(drive, "Static_Wearleveling_Threshold");
    if (is_static) {
        copy(drive, "wear_gap", "Static_Wearleveling_Threshold");
    }
    copy(drive, "erase_limit", "Block_PE_Cycles_Limit");
    /* How full a preconditioned drive is stands in the workload's file. */
    use_if(drive, "Enabled_Preconditioning", "FALSE");
}

bool mqsim_read_drive(Diag *diag, Lines *lines, MqsimSetter setter, void *context) {
    Drive drive = {.set = setter, .context = context};
    if (!mqsim_tags_read(&drive.tags, diag, lines)) {
        return false;
    }
    copy(&drive, "seed", "Seed");
    set_host(&drive);
    set_geometry(&drive);
    set_flash(&drive);
    set_buffer(&drive);
    set_map(&drive);
    set_allocation(&drive);
    set_gc(&drive);
    set_wear(&drive);
    mqsim_tags_warn(&drive.tags);
    return diag_ok(diag);
}
