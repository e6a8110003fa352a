/* A job of ten minutes takes no more memory than one of a minute. The drives are flat, or so small
 * that a minute writes all of them: what could grow is the engine, the host and the statistics. */
#include "app/simulation.h"
#include "test/check.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define JOBS "[global]\nioengine=libaio\nsize=4m\ntime_based\n[a]\n"
#define MAPPED "rw=randread\nsize=1t\nbssplit=4k/50:8k/50\nrate_iops=100\n"

typedef struct {
    const char *text;
    const char *setting;
    bool is_flat; /* and then it takes 100 ms a request */
} Case;

typedef struct {
    uint64_t held;     /* allocated when the run ends */
    uint64_t resident; /* touched, at the most */
    uint64_t requests;
} Memory;

static Memory run_here(const Case *load, const char *length) {
    const char *const flat[] = {"device_model=flat",    "ssd_read_cost=100ms",
                                "ssd_write_cost=100ms", length,
                                load->setting,          NULL};
    Diag *const diag = test_diag();
    Simulation *const simulation =
        load->is_flat ? simulation_open(diag, NULL, flat, false)
                      : simulation_open(diag, test_source("test/options/ssd.par"), flat + 3, false);
    CHECK(simulation &&
          simulation_run(simulation, test_file("load", load->text), NULL, (Progress){0}));
    struct rusage usage;
    CHECK(getrusage(RUSAGE_SELF, &usage) == 0);
    return (Memory){diag->arena->bytes, (uint64_t)usage.ru_maxrss * KIB,
                    simulation_host(simulation)->submitted};
}

/* A peak is a whole process's, so each run gets one. */
static Memory run(const Case *load, const char *length) {
    int ends[2];
    Memory memory = {0};
    CHECK(pipe(ends) == 0);
    const pid_t child = fork();
    if (child == 0) {
        memory = run_here(load, length);
        _exit(write(ends[1], &memory, sizeof memory) != sizeof memory);
    }
    close(ends[1]);
    CHECK(child > 0 && read(ends[0], &memory, sizeof memory) == sizeof memory);
    close(ends[0]);
    CHECK(waitpid(child, NULL, 0) == child);
    return memory;
}

/* A list may still reach a new peak. A byte for each request would be over 10 KB in every case. */
static void check_level(Memory first, Memory longer) {
    CHECK(longer.requests >= 9 * first.requests && longer.requests >= 12000);
    CHECK(longer.held <= first.held + 8 * KIB);
    CHECK(longer.resident <= first.resident + MIB);
}

int main(void) {
    static const Case loads[] = {
        {.text = JOBS "rw=randrw\nbsrange=4k-16k\niodepth=8\nthinktime=20ms\nthinktime_blocks=8\n"},
        {.text = JOBS "rw=randrw\niodepth=8\nrate_iops=100\nrate_process=poisson\n",
         .setting = "host_cache=256KiB"},
        {.text = JOBS "rw=randwrite\nrate_iops=100\nrandom_distribution=zipf:1.2\nfsync=1\n"},
        {.text = JOBS "rw=randtrimwrite\nrate_iops=50\n[b]\nrw=randread\nrate_iops=20\n",
         .setting = "slowdown=on"},
        {.text = "rate = 200; footprint = 4MiB; zipf = 1; trim_share = 5%; duration = 1s;"},
        /* The rest ask for more than they get. */
        {.text = JOBS MAPPED "iodepth=3\n", .is_flat = true},
        {.text = JOBS "rw=write\niodepth=4\nrate_iops=10000\nnumjobs=2\n",
         .setting = "arbitration=round-robin",
         .is_flat = true},
        {.text = "rate = 200; footprint = 4MiB; duration = 1s;", .setting = "t_R=1s"},
        {.text = "rate = 200; footprint = 4MiB; duration = 1s; job[1].iodepth = 2;",
         .setting = "t_R=1s"},
    };
    test_file("load", ""); /* the scratch folder is this process's to remove */
    for (size_t i = 0; i < COUNT_OF(loads); i++) {
        check_context("%s", loads[i].text);
        const bool is_fio = loads[i].text[0] == '[';
        check_level(run(&loads[i], is_fio ? "runtime=1m" : "duration=1min"),
                    run(&loads[i], is_fio ? "runtime=10m" : "duration=10min"));
    }

    /* A job gives its random map back as it ends. This one's is 32 MiB. */
    const Case in_turn = {JOBS MAPPED "[b]\nstonewall\n" MAPPED, NULL, true};
    CHECK(run(&in_turn, "runtime=1").held < 16 * MIB);
    return 0;
}
