// The engine's C interface, called from library.py.
#include <system_error>

#include "export.hpp"

using namespace cervid;

#define EXPORTED extern "C" __attribute__((visibility("default")))

namespace {

enum Failure : int64_t { kOutOfMemory = -1, kInterrupted = -2, kNoThreads = -3 };

// The result of `work`, which is never negative, or a Failure.
template <class Work>
int64_t guarded(Work work) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        return kOutOfMemory;
    } catch (const Interrupted&) {
        return kInterrupted;
    } catch (const std::system_error&) {
        return kNoThreads;
    }
}

}  // namespace

EXPORTED int64_t engine_relation_count(const ProgramSpec* program) { return program->relations.size; }

EXPORTED int64_t engine_create(const ProgramSpec* program, const Options* options, const Id* constants, int64_t count) {
    return guarded([&] { return int64_t(new Evaluation(*program, *options, {constants, constants + count})); });
}

EXPORTED void engine_destroy(Evaluation* evaluation) { delete evaluation; }

EXPORTED int64_t engine_run(Evaluation* evaluation, const Rows* inputs) {
    return guarded([&] { return evaluation->run(inputs), 0; });
}

// These two may be called while another thread is in engine_run.
EXPORTED void engine_stop(Evaluation* evaluation) { evaluation->team.stop(); }
EXPORTED int64_t engine_steps(Evaluation* evaluation) { return evaluation->team.steps; }

// `allocate(rows)` returns the memory to write to, or null.
EXPORTED int64_t engine_export(Evaluation* evaluation, int64_t relation, const Filter* filters, Id* (*allocate)(int64_t)) {
    return guarded([&] {
        Export rows(*evaluation, relation, filters);
        Id* out = allocate(rows.most_rows);
        if (!out) throw std::bad_alloc();
        return int64_t(rows.write(out));
    });
}
