#include "core/mqsim/tags.h"

#include <inttypes.h>
#include <string.h>

#define ROOT "Execution_Parameter_Set"
#define HOST "Host_Parameter_Set"
#define DEVICE "Device_Parameter_Set"
#define FLASH "Flash_Parameter_Set"

enum { MOST_UNKNOWN_BYTES = 400 };

typedef enum { WHOLE, POSITIVE, REAL, WORD, ORDER, ANY } Kind;

typedef struct {
    const char *parent;
    const char *name;
    Kind kind;
    const char *fallback; /* MQSim's own */
    const char *words;
} TagType;

#define TRUTH "TRUE, FALSE"

static const TagType types[] = {
    {HOST, "PCIe_Lane_Bandwidth", REAL, "0.4", NULL},
    {HOST, "PCIe_Lane_Count", POSITIVE, "4", NULL},
    {HOST, "SATA_Processing_Delay", ANY, "", NULL},
    {HOST, "Enable_ResponseTime_Logging", ANY, "", NULL},
    {HOST, "ResponseTime_Logging_Period_Length", ANY, "", NULL},
    {DEVICE, "Seed", WHOLE, "123", NULL},
    {DEVICE, "Enabled_Preconditioning", WORD, "TRUE", TRUTH},
    {DEVICE, "Memory_Type", WORD, "FLASH", "FLASH"},
    {DEVICE, "HostInterface_Type", WORD, "NVME", "NVME, SATA"},
    {DEVICE, "IO_Queue_Depth", POSITIVE, "1024", NULL},
    {DEVICE, "Queue_Fetch_Size", POSITIVE, "512", NULL},
    {DEVICE, "Caching_Mechanism", ANY, "", NULL},
    {DEVICE, "Data_Cache_Sharing_Mode", WORD, "SHARED", "SHARED, EQUAL_PARTITIONING"},
    {DEVICE, "Data_Cache_Capacity", WHOLE, "536870912", NULL},
    {DEVICE, "Data_Cache_DRAM_Row_Size", ANY, "", NULL},
    {DEVICE, "Data_Cache_DRAM_Data_Rate", ANY, "", NULL},
    {DEVICE, "Data_Cache_DRAM_Data_Busrt_Size", ANY, "", NULL},
    {DEVICE, "Data_Cache_DRAM_tRCD", ANY, "", NULL},
    {DEVICE, "Data_Cache_DRAM_tCL", ANY, "", NULL},
    {DEVICE, "Data_Cache_DRAM_tRP", ANY, "", NULL},
    /* MQSim also takes HYBRID, which ssdsim does not model. */
    {DEVICE, "Address_Mapping", WORD, "PAGE_LEVEL", "PAGE_LEVEL"},
    {DEVICE, "Ideal_Mapping_Table", WORD, "FALSE", TRUTH},
    {DEVICE, "CMT_Capacity", WHOLE, "2097152", NULL},
    {DEVICE, "CMT_Sharing_Mode", WORD, "SHARED", "SHARED, EQUAL_PARTITIONING"},
    {DEVICE, "Plane_Allocation_Scheme", ORDER, "CWDP", NULL},
    {DEVICE, "Transaction_Scheduling_Policy", ANY, "", NULL},
    {DEVICE, "Overprovisioning_Ratio", REAL, "0.07", NULL},
    {DEVICE, "GC_Exec_Threshold", REAL, "0.05", NULL},
    {DEVICE, "GC_Block_Selection_Policy", WORD, "RGA",
     "GREEDY, RGA, RANDOM, RANDOM_P, RANDOM_PP, FIFO"},
    {DEVICE, "Use_Copyback_for_GC", WORD, "FALSE", TRUTH},
    {DEVICE, "Preemptible_GC_Enabled", WORD, "TRUE", TRUTH},
    {DEVICE, "GC_Hard_Threshold", REAL, "0.005", NULL},
    {DEVICE, "Dynamic_Wearleveling_Enabled", WORD, "TRUE", TRUTH},
    {DEVICE, "Static_Wearleveling_Enabled", WORD, "TRUE", TRUTH},
    {DEVICE, "Static_Wearleveling_Threshold", WHOLE, "100", NULL},
    {DEVICE, "Preferred_suspend_erase_time_for_read", ANY, "", NULL},
    {DEVICE, "Preferred_suspend_erase_time_for_write", ANY, "", NULL},
    {DEVICE, "Preferred_suspend_write_time_for_read", ANY, "", NULL},
    {DEVICE, "Flash_Channel_Count", POSITIVE, "8", NULL},
    {DEVICE, "Flash_Channel_Width", POSITIVE, "1", NULL},
    {DEVICE, "Channel_Transfer_Rate", POSITIVE, "300", NULL},
    {DEVICE, "Chip_No_Per_Channel", POSITIVE, "4", NULL},
    {DEVICE, "Flash_Comm_Protocol", WORD, "NVDDR2", "NVDDR2"},
    {FLASH, "Flash_Technology", WORD, "MLC", "SLC, MLC, TLC"},
    {FLASH, "CMD_Suspension_Support", WORD, "ERASE", "NONE, ERASE, PROGRAM, PROGRAM_ERASE"},
    {FLASH, "Page_Read_Latency_LSB", WHOLE, "75000", NULL},
    {FLASH, "Page_Read_Latency_CSB", WHOLE, "75000", NULL},
    {FLASH, "Page_Read_Latency_MSB", WHOLE, "75000", NULL},
    {FLASH, "Page_Program_Latency_LSB", WHOLE, "750000", NULL},
    {FLASH, "Page_Program_Latency_CSB", WHOLE, "750000", NULL},
    {FLASH, "Page_Program_Latency_MSB", WHOLE, "750000", NULL},
    {FLASH, "Block_Erase_Latency", WHOLE, "3800000", NULL},
    {FLASH, "Block_PE_Cycles_Limit", WHOLE, "10000", NULL},
    {FLASH, "Suspend_Erase_Time", WHOLE, "700000", NULL},
    {FLASH, "Suspend_Program_Time", WHOLE, "100000", NULL},
    {FLASH, "Die_No_Per_Chip", POSITIVE, "2", NULL},
    {FLASH, "Plane_No_Per_Die", POSITIVE, "2", NULL},
    {FLASH, "Block_No_Per_Plane", POSITIVE, "2048", NULL},
    {FLASH, "Page_No_Per_Block", POSITIVE, "256", NULL},
    {FLASH, "Page_Capacity", POSITIVE, "8192", NULL},
    {FLASH, "Page_Metadat_Capacity", ANY, "", NULL},
};

/* COUNT_OF(types) if there is none. */
static size_t index_of(const char *name) {
    size_t i = 0;
    while (i < COUNT_OF(types) && strcmp(types[i].name, name) != 0) {
        i++;
    }
    return i;
}

MqsimTag *mqsim_tag(const MqsimTags *tags, const char *name) {
    return &tags->tags[index_of(name)];
}

static bool is_one_of(const char *word, const char *words) {
    for (const char *at = words; *at; at += strspn(at, ", ")) {
        const size_t length = strcspn(at, ",");
        if (length == strlen(word) && strncmp(at, word, length) == 0) {
            return true;
        }
        at += length;
    }
    return false;
}

/* Digits with at most one point. strtod() would follow the locale of the library's caller. */
static bool read_number(const char *text, bool whole, double *number) {
    double scale = 1;
    bool fraction = false;
    *number = 0;
    for (const char *at = text; *at; at++) {
        if (*at == '.' && !fraction && !whole) {
            fraction = true;
        } else if (*at >= '0' && *at <= '9') {
            *number = *number * 10 + (*at - '0');
            scale *= fraction ? 10 : 1;
        } else {
            return false;
        }
    }
    *number /= scale;
    return strpbrk(text, "0123456789") && strlen(text) < 40 && *number < 1e15;
}

/* What the tag takes, if that is not what it has; otherwise NULL. */
static const char *take_value(Arena *arena, const TagType *type, MqsimTag *tag, const char *value) {
    char *const text = arena_format(arena, "%s", value);
    for (char *at = text; *at; at++) {
        *at = (char)(*at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at);
    }
    tag->text = text;
    switch (type->kind) {
    case WHOLE:
        return read_number(text, true, &tag->number) ? NULL : "a whole number, without a unit";
    case POSITIVE:
        return read_number(text, true, &tag->number) && tag->number > 0
                   ? NULL
                   : "a whole number above 0, without a unit";
    case REAL:
        return read_number(text, false, &tag->number) ? NULL : "a number such as 0.25";
    case WORD:
        return is_one_of(text, type->words) ? NULL : arena_format(arena, "one of %s", type->words);
    case ORDER:
        return strlen(text) == 4 && strspn("CWDP", text) == 4 ? NULL : "C, W, D and P in any order";
    case ANY:
        break;
    }
    return NULL;
}

static const char *listed(Arena *arena, const char *list, const char *item) {
    return list ? arena_format(arena, "%s, %s", list, item) : item;
}

static bool is_section(const XmlElement *element) {
    return strcmp(element->parent, ROOT) == 0
               ? is_one_of(element->name, HOST ", " DEVICE)
               : strcmp(element->parent, DEVICE) == 0 && strcmp(element->name, FLASH) == 0;
}

static bool take_element(MqsimTags *tags, const XmlElement *element) {
    Arena *const arena = tags->diag->arena;
    const size_t i = index_of(element->name);
    if (i == COUNT_OF(types)) {
        if (!is_section(element) &&
            (!tags->unknown || strlen(tags->unknown) < MOST_UNKNOWN_BYTES)) {
            tags->unknown = listed(
                arena, tags->unknown,
                arena_format(arena, "%.60s (line %" PRIu64 ")", element->name, element->line));
        }
        return true;
    }
    if (strcmp(element->parent, types[i].parent) != 0) {
        return diag_bad_input(tags->diag, "%s:%" PRIu64 ": <%s> is inside <%.60s>; move it to <%s>",
                              tags->file, element->line, element->name, element->parent,
                              types[i].parent);
    }
    MqsimTag *const tag = &tags->tags[i];
    const MqsimTag earlier = *tag;
    const char *const wanted = take_value(arena, &types[i], tag, element->text);
    if (wanted) {
        return diag_bad_input(tags->diag, "%s:%" PRIu64 ": <%s> is \"%.60s\"; give %s", tags->file,
                              element->line, element->name, element->text, wanted);
    }
    if (earlier.written && strcmp(earlier.text, tag->text) != 0) {
        diag_warn(tags->diag,
                  "%s:%" PRIu64 ": <%s> was %.60s on line %" PRIu64 "; taking the later value",
                  tags->file, element->line, element->name, earlier.text, earlier.line);
    }
    tag->line = element->line;
    tag->written = true;
    return true;
}

bool mqsim_tags_read(MqsimTags *tags, Diag *diag, Lines *lines) {
    XmlDocument document;
    if (!xml_read(diag, lines, &document)) {
        return false;
    }
    *tags = (MqsimTags){diag, lines_name(lines),
                        ARENA_ARRAY(diag->arena, MqsimTag, COUNT_OF(types)), NULL};
    const XmlElement *const root = &document.elements[0];
    if (strcmp(root->name, ROOT) != 0) {
        return diag_bad_input(
            diag, "%s:%" PRIu64 ": <%.60s> %s; give MQSim's drive file, which starts <" ROOT ">",
            tags->file, root->line, root->name,
            strcmp(root->name, "MQSim_IO_Scenarios") == 0
                ? "is a workload, which ssdsim takes as a trace or a fio job"
                : "describes no drive");
    }
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        tags->tags[i] = (MqsimTag){.name = types[i].name, .line = root->line};
        take_value(diag->arena, &types[i], &tags->tags[i], types[i].fallback);
    }
    bool good = true;
    for (uint32_t i = 1; good && i < document.count; i++) {
        good = take_element(tags, &document.elements[i]);
    }
    return good;
}

void mqsim_tags_warn(const MqsimTags *tags) {
    Arena *const arena = tags->diag->arena;
    const char *unused = NULL;
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        const MqsimTag *const tag = &tags->tags[i];
        /* A default of MQSim's that is not followed matters as much as a written value. */
        if (!tag->used && (tag->written || types[i].kind != ANY)) {
            unused = listed(arena, unused, tag->name);
        }
    }
    if (unused || tags->unknown) {
        diag_warn(tags->diag, "%s: %s%s%s%s%ssee docs/coming-from-mqsim.md", tags->file,
                  unused ? arena_format(arena, "ssdsim has no counterpart for %s", unused) : "",
                  unused ? "; " : "", tags->unknown ? "these are not MQSim's tags: " : "",
                  tags->unknown ? tags->unknown : "", tags->unknown ? "; " : "");
    }
}
