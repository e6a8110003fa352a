#include "app/trace_operand.h"

#include "app/simulation.h"

bool trace_operand_open(TraceOperand *operand, Diag *diag, const Arguments *arguments,
                        const char *path) {
    *operand = (TraceOperand){0};
    Config *const config = config_open(diag, &all_options, NULL, arguments->overrides);
    if (!config || !addressing_read(&operand->addressing, config)) {
        return false;
    }
    operand->config = config;
    config_no_effect(config, "out_of_range", "this command has no drive");
    const Progress progress = progress_open(diag->arena);
    operand->trace = trace_load(config, path, arguments_flag(arguments, "--format"), progress);
    progress_clear(progress);
    if (!operand->trace ||
        !addressing_choose(&operand->addressing, config, trace_info(operand->trace), false)) {
        return false;
    }
    operand->info = trace_info(operand->trace);
    config_warn_unused(config);
    print_warnings(diag);
    return true;
}

uint32_t trace_operand_read(TraceOperand *operand, Record *records, uint32_t capacity) {
    return addressing_read_trace(&operand->addressing, operand->trace, records, capacity);
}
