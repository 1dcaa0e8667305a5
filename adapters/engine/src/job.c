/* One run on an engine, and its trace of frames. */
#include <ssk/engine/request.h>

#include <ssk/core/units.h>
#include <ssk/engine/output.h>
#include <ssk/models/plan_queries.h>

#include <inttypes.h>

typedef struct frame_trace {
    const ssk_network *network;
    bool has_modes;
    ssk_output output;
} frame_trace;

static ssk_status write_record(void *context, const ssk_frame_record *record, ssk_error *error)
{
    frame_trace *trace = context;
    FILE *stream = trace->output.stream;
    const ssk_frame *frame = record->frame;
    fprintf(stream, "%" PRId64 ".%09" PRId64 ",", record->time_ns / 1000000000,
            record->time_ns % 1000000000);
    ssk_csv_text(stream, trace->network->nodes[record->from].name);
    fputc(',', stream);
    ssk_csv_text(stream, trace->network->nodes[record->to].name);
    fprintf(stream, ",%s,%" PRIu64 ",%d,%" PRIu32 ",", frame->ack ? "ack" : "data", frame->sequence,
            frame->attempt + 1, frame->bytes);
    ssk_csv_number(stream, ssk_lin_to_db(record->sinr_lin));
    const bool received = record->verdict == SSK_VERDICT_RECEIVED;
    fprintf(stream, ",%s,%s", received ? "received" : "lost",
            received ? "" : ssk_verdict_names[record->verdict]);
    if (trace->has_modes) {
        const ssk_radio_config *radio =
            &trace->network->radios[trace->network->nodes[record->from].radio];
        fputc(',', stream);
        ssk_csv_text(stream, frame->mode < radio->mode_count ? radio->modes[frame->mode].name : "");
    }
    fputc('\n', stream);
    return trace->output.stream && ferror(stream)
               ? SSK_FAIL(error, SSK_FAILED, "cannot write %.400s: is the disk full?",
                          trace->output.path)
               : SSK_OK;
}

ssk_status ssk_request_serve(const ssk_engine *engine, const ssk_request *request,
                             ssk_results *results, ssk_error *error)
{
    ssk_job job = request->job;
    SSK_TRY(engine->check ? engine->check(job.scenario, error) : SSK_OK);
    if (request->check_only || !job.scenario->trace_frames) {
        return request->check_only ? SSK_OK : engine->run(&job, results, error);
    }
    frame_trace trace = {.network = &job.scenario->network,
                         .has_modes = ssk_network_has_modes(&job.scenario->network)};
    SSK_TRY(ssk_output_open(&trace.output, job.output_prefix, "-frames.csv", error));
    fprintf(trace.output.stream,
            "time_s,from,to,kind,sequence,attempt,bytes,sinr_db,outcome,reason%s\n",
            trace.has_modes ? ",mode" : "");
    job.observer.record = write_record;
    job.observer.context = &trace;
    ssk_status status = engine->run(&job, results, error);
    status = status == SSK_OK ? ssk_output_commit(&trace.output, error) : status;
    ssk_output_discard(&trace.output);
    return status;
}
