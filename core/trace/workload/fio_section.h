/* The settings that hold for one section of a job file, and their values by type.
 *
 * A bad value is recorded in the Diag and gives the fallback, so a caller reads on and checks once
 * at the end. Keys go by their usual names. */
#ifndef CORE_TRACE_WORKLOAD_FIO_SECTION_H
#define CORE_TRACE_WORKLOAD_FIO_SECTION_H

#include "core/config.h"
#include "core/trace/workload/fio_file.h"
#include "core/trace/workload/fio_number.h"
#include "core/trace/workload/fio_spec.h"

typedef struct {
    const Config *config;
    Diag *diag;
    const char *file;
    const FioHeading *heading;
    FioSetting *settings; /* the global ones, its own, then those of --set; the last wins */
    uint32_t count;
    uint32_t kb_base;
} FioSection;

/* Fills `section` for heading number `index`. Its memory is used again; zero it the first time. */
void fio_section_select(FioSection *section, const FioFile *file, uint32_t index, Config *config);

/* Refuses the first key that is unknown, or that changes the I/O and is not modelled. */
bool fio_section_check_keys(const FioSection *section);

/* NULL if it is not set. */
const FioSetting *fio_find(const FioSection *section, const char *key);

/* The later of two. */
const FioSetting *fio_find_either(const FioSection *section, const char *key, const char *other);

/* Reports bad input at `setting`, or at the section's heading for NULL. Returns false. */
bool fio_refuse(const FioSection *section, const FioSetting *setting, const char *format, ...)
    PRINTF_LIKE(3, 4);

const char *fio_text(const FioSection *section, const char *key, const char *fallback);
bool fio_switch(const FioSection *section, const char *key, bool fallback);
uint64_t fio_count(const FioSection *section, const char *key, uint64_t fallback, uint64_t least,
                   uint64_t most);
uint64_t fio_duration(const FioSection *section, const char *key, uint64_t bare_unit_ns);

/* The position in `choices` ("a|b|c"); 0 if it is not set. */
uint32_t fio_choice(const FioSection *section, const char *key, const char *choices);

/* A part of a setting's value. */
typedef struct {
    const FioSetting *setting; /* NULL if there is none */
    char *text;                /* the caller's to cut up */
} FioPart;

FioPart fio_whole(const FioSection *section, const char *key);

/* Of "READ,WRITE,TRIM". The last stands for those after it; an empty one changes nothing. */
FioPart fio_direction(const FioSection *section, const char *key, Op op);

/* Takes the text up to one of `separators` off the front. Once none is left, the text is NULL. */
FioPart fio_part_take(FioPart *part, const char *separators);

uint64_t fio_part_count(const FioSection *section, FioPart part, uint64_t least, uint64_t most);
uint64_t fio_part_duration(const FioSection *section, FioPart part, uint64_t bare_unit_ns);

/* A number of bytes that must be whole sectors, in sectors. */
uint64_t fio_part_sectors(const FioSection *section, FioPart part, uint64_t least, uint64_t most);

#endif
