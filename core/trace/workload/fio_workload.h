/* fio jobs together: which waits for which, and where their files lie on the drive. */
#ifndef CORE_TRACE_WORKLOAD_FIO_WORKLOAD_H
#define CORE_TRACE_WORKLOAD_FIO_WORKLOAD_H

#include "core/trace/workload/fio_spec.h"
#include "core/trace/workload/workload.h"

enum { MAX_FIO_JOBS = 1024 };

/* Under exitall, which jobs stop when this one ends. */
typedef enum { STOPS_GROUP, STOPS_RUNNING, STOPS_ALL } Stops;

/* A section of a job file gives one of these for each of its numjobs. */
typedef struct {
    FioSpec spec;
    const char *name;
    uint64_t line;
    const char *file;
    bool file_is_named; /* by the job file, rather than by fio */
    bool takes_drive;   /* its range is measured against the whole drive */
    uint32_t after;     /* a stonewall: the jobs numbered below this must end before it starts */
    uint32_t waits_for_first; /* and so must these */
    uint32_t waits_for_end;
    uint32_t group;
    Stops stops;
} FioEntry;

typedef struct {
    Workload workload;
    const char *name;
    FioEntry *entries; /* each is also the stream of that number */
    uint32_t count;
    bool exits_all; /* in fio, exitall in any section holds for all */
} FioWorkload;

FioWorkload *fio_workload_create(Arena *arena, const char *name);
void fio_workload_add(FioWorkload *fio, Arena *arena, const FioEntry *entry);

/* Gives each file addresses of its own, unless no two of them overlap as they are. */
void fio_workload_separate_files(FioWorkload *fio, Diag *diag);

#endif
