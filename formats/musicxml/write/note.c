/* Notes and rests, with their heads, beams and lyrics. */
#include "formats/musicxml/write/writer.h"
#include "notation/write/losses.h"

#include <math.h>

enum { HIGHEST_OCTAVE = 9 };

/* One <note>. */
typedef struct {
    const gmn_event *event;
    const gmn_note *note; /* NULL for a rest */
    const gmn_mark *head_marks;
    int64_t duration; /* 0 for a grace note */
    int voice;
    gmn_frac value; /* with its dots, what <type> says */
    uint8_t dots;
    bool shows_value; /* a rest that fills its measure has a <type> all the same */
    bool is_cue_head; /* a cue note in a chord of ordinary ones */
} note_job;

static gmn_tag *take_mark(const gmn_mark *marks, gmn_tag_kind kind)
{
    gmn_tag *tag = gmn_marks_find(marks, kind);
    if (tag)
        gmn_tag_use(tag);
    return tag;
}

static bool is_small(gmn_tag *format)
{
    return format && gmn_tag_real(format, GMN_PARAM_SIZE, 1) < 1;
}

static bool is_cue_head(const note_job *job)
{
    gmn_tag *velocity = gmn_marks_find(job->head_marks, GMN_TAG_VELOCITY);
    return velocity && job->note && job->event->notes->next && !job->event->cue &&
           gmn_tag_real(velocity, GMN_PARAM_VALUE, -1) == 0 &&
           is_small(gmn_marks_find(job->head_marks, GMN_TAG_NOTE_FORMAT));
}

static void set_note_attributes(mx_writer *w, const note_job *job)
{
    const gmn_mark *marks = job->head_marks;
    gmn_mx_put_note_layout(w, marks, !job->note);
    if (take_mark(marks, GMN_TAG_HIDDEN))
        gmn_xml_set(w->out, "print-object", "no");
    if (take_mark(marks, GMN_TAG_PLUCKED))
        gmn_xml_set(w->out, "pizzicato", "yes");
    for (size_t i = 0; i < GMN_COUNTOF(gmn_mx_velocities); i++) {
        gmn_tag *tag = take_mark(marks, gmn_mx_velocities[i].kind);
        double velocity = tag ? gmn_tag_real(tag, GMN_PARAM_VALUE, -1) : -1;
        if (velocity >= 0 && !job->is_cue_head)
            gmn_xml_set_real(w->out, gmn_mx_velocities[i].attribute,
                             round(100 * GMN_MIN(velocity, 127) * MX_DYNAMICS_PER_VELOCITY) / 100);
    }
}

static int written_octave(const mx_writer *w, const note_job *job)
{
    gmn_pitch pitch = job->note->pitch;
    if (pitch.octave < 0 || pitch.octave > HIGHEST_OCTAVE)
        gmn_report_loss(w->ctx, gmn_note_loss(GMN_LOSS_OCTAVE, job->event, job->note),
                        GMN_DIAG_APPROXIMATED | GMN_DIAG_MAJOR, gmn_mx_here(w),
                        "moved a note into the ten octaves that MusicXML has");
    return GMN_CLAMP(pitch.octave, 0, HIGHEST_OCTAVE);
}

static void write_pitch(mx_writer *w, const note_job *job)
{
    gmn_pitch pitch = job->note->pitch;
    gmn_xml_open(w->out, "pitch");
    gmn_xml_put_word(w->out, "step", gmn_mx_step_name(pitch.step));
    if (pitch.detune != 0)
        gmn_xml_put_real(w->out, "alter", (double)pitch.alter + pitch.detune);
    else if (pitch.alter)
        gmn_xml_put_int(w->out, "alter", pitch.alter);
    gmn_xml_put_int(w->out, "octave", written_octave(w, job));
    gmn_xml_close(w->out);
}

static void write_unpitched(mx_writer *w, const note_job *job)
{
    gmn_pitch position = job->note->pitch;
    if (position.alter || position.detune != 0)
        gmn_report_loss(w->ctx, gmn_note_loss(GMN_LOSS_PITCH, job->event, job->note),
                        GMN_DIAG_DROPPED | GMN_DIAG_MINOR, gmn_mx_here(w),
                        "left out the accidental of an unpitched note");
    gmn_xml_open(w->out, "unpitched");
    gmn_xml_put(w->out, "display-step", gmn_mx_step_name(position.step));
    gmn_xml_put_int(w->out, "display-octave", written_octave(w, job));
    gmn_xml_close(w->out);
}

static void write_tie(mx_writer *w, const char *type)
{
    gmn_xml_open(w->out, "tie");
    gmn_xml_set_word(w->out, "type", type);
    gmn_xml_close(w->out);
}

/* All that says what sounds, and for how long. */
static void write_sounding(mx_writer *w, const note_job *job)
{
    const gmn_event *event = job->event;
    const gmn_note *note = job->note;
    if (!job->duration) {
        gmn_xml_open(w->out, "grace");
        if (event->grace)
            gmn_mx_write_fields(w->out, gmn_mx_grace_fields, event->grace);
        gmn_xml_close(w->out);
    }
    bool is_cue = event->cue || job->is_cue_head;
    if (is_cue)
        gmn_xml_put(w->out, "cue", "");
    if (note != event->notes)
        gmn_xml_put_empty(w->out, "chord");
    const mx_sounds *sounds = &w->sounds[w->part_index];
    bool unpitched =
        note && (note->marks || sounds->drum_clefs.count) && gmn_mx_is_unpitched(w, event, note);
    if (unpitched) {
        write_unpitched(w, job);
    } else if (note) {
        write_pitch(w, job);
    } else {
        gmn_xml_open(w->out, "rest");
        gmn_xml_set_word(w->out, "measure", event->whole_measure ? "yes" : NULL);
        if (event->marks)
            gmn_mx_put_rest_height(w, event);
        gmn_xml_close(w->out);
    }
    if (job->duration)
        gmn_xml_put_int(w->out, "duration", job->duration);
    if (note && note->tie_stop && !is_cue)
        write_tie(w, "stop");
    if (note && note->tie_start && !is_cue)
        write_tie(w, "start");
    if (job->head_marks || (note && sounds->tags.count > 1))
        gmn_mx_write_played_by(w, job->head_marks, note, unpitched);
}

/* MuseScore times a note by its type, so one that is drawn as another value gets its true one. */
static void choose_value(const mx_writer *w, note_job *job)
{
    const gmn_event *event = job->event;
    if (gmn_frac_equal(event->value, event->duration) && !event->dots &&
        event->actual == event->normal)
        return;
    gmn_frac plain = event->actual == event->normal
                         ? event->duration
                         : gmn_frac_scale(event->duration, event->actual, event->normal);
    gmn_frac value;
    uint8_t dots = 0;
    if (!job->duration || event->whole_measure ||
        gmn_frac_equal(plain,
                       event->dots ? gmn_frac_dotted(event->value, event->dots) : event->value) ||
        !gmn_value_of(plain, &value, &dots))
        return;
    gmn_report_layout(w->ctx, gmn_mx_here(w));
    job->value = value;
    job->dots = dots;
}

static void write_value(mx_writer *w, const note_job *job, gmn_tag *format)
{
    const char *name = gmn_value_name(job->value);
    if (!name || (job->event->whole_measure && !job->shows_value))
        return;
    if (is_small(format)) {
        gmn_xml_open(w->out, "type");
        gmn_xml_set(w->out, "size", "cue");
        gmn_xml_put_text(w->out, name);
        gmn_xml_close(w->out);
    } else {
        gmn_xml_put_word(w->out, "type", name);
    }
    bool may_have_layout = job->dots && job->head_marks;
    if (may_have_layout)
        gmn_mx_write_dot(w, job->head_marks);
    for (int dot = may_have_layout; dot < job->dots; dot++)
        gmn_xml_put_empty(w->out, "dot");
}

static void write_accidental(mx_writer *w, const gmn_note *note)
{
    gmn_tag *tag = take_mark(note->marks, GMN_TAG_ACCIDENTAL);
    const char *style = tag ? gmn_tag_text(tag, GMN_PARAM_STYLE) : NULL;
    if (!note->accidental)
        return;
    const gmn_param *sign = tag ? gmn_tag_peek(tag, GMN_PARAM_SIGN) : NULL;
    const char *name = sign && gmn_mx_is_one_of(gmn_mx_accidentals, sign->text)
                           ? gmn_tag_text(tag, GMN_PARAM_SIGN)
                           : gmn_mx_accidental_name(note->pitch);
    gmn_xml_open(w->out, "accidental");
    const char *courtesy = tag ? gmn_tag_text(tag, GMN_PARAM_COURTESY) : NULL;
    bool is_enclosed = gmn_text_equal(style, "cautionary");
    if (is_enclosed || courtesy)
        gmn_xml_set(w->out, "cautionary", "yes");
    if (is_enclosed || gmn_text_equal(courtesy, "bare"))
        gmn_xml_set(w->out, "parentheses", is_enclosed ? "yes" : "no");
    if (tag)
        gmn_mx_write_fields(w->out, gmn_mx_accidental_fields, tag);
    gmn_mx_put_layout(w, tag, GMN_FIRST_END);
    gmn_xml_put_text(w->out, name ? name : "other");
    gmn_xml_close(w->out);
}

static void write_head(mx_writer *w, gmn_tag *format)
{
    gmn_param *param = gmn_tag_peek(format, GMN_PARAM_STYLE);
    const char *style = param ? param->text : "";
    bool enclosed = *style && strchr("([<", *style);
    if (enclosed)
        style = gmn_arena_text(w->arena, style + 1, strcspn(style + 1, ")]>"));
    const char *name =
        gmn_mx_is_one_of(gmn_mx_other_heads, style) ? style : gmn_mx_name_for(gmn_mx_heads, style);
    if (name && param)
        gmn_param_use(param);
    if (!name ||
        (gmn_text_equal(name, "normal") && !enclosed && !gmn_tag_peek(format, GMN_PARAM_FILLED)))
        return;
    gmn_xml_open(w->out, "notehead");
    gmn_xml_set(w->out, "parentheses", enclosed ? "yes" : NULL);
    gmn_mx_put_layout_groups(w, format, GMN_FIRST_END, MX_COLOR);
    gmn_mx_write_fields(w->out, gmn_mx_head_fields, format);
    gmn_xml_put_text(w->out, name);
    gmn_xml_close(w->out);
}

static void write_head_or_cluster(mx_writer *w, const note_job *job, gmn_tag *format)
{
    gmn_tag *cluster = gmn_marks_find(job->event->marks, GMN_TAG_CLUSTER);
    cluster = cluster ? cluster : gmn_marks_find(job->head_marks, GMN_TAG_CLUSTER);
    if (format && (!cluster || gmn_tag_peek(format, GMN_PARAM_STYLE))) {
        write_head(w, format);
    } else if (cluster) {
        gmn_tag_use(cluster);
        gmn_xml_put(w->out, "notehead", "cluster");
    }
}

static void write_beams(mx_writer *w, const gmn_part_voice *voice, size_t index)
{
    gmn_beam beams[GMN_MOST_BEAMS];
    size_t count = gmn_event_beams(voice, index, beams);
    if (voice->events.at[index]->marks)
        count = gmn_mx_override_beams(voice->events.at[index], beams, count);
    for (size_t i = 0; i < count; i++)
        gmn_xml_put_numbered(w->out, "beam", (int64_t)i + 1, gmn_mx_beams[beams[i]]);
}

static void write_syllable(mx_writer *w, gmn_tag *tag, const char *text)
{
    gmn_xml_open(w->out, "text");
    gmn_mx_put_layout(w, tag, GMN_FIRST_END);
    gmn_xml_put_text(w->out, text);
    gmn_xml_close(w->out);
}

static void write_lyric(mx_writer *w, const gmn_lyric *lyric)
{
    static const char *const syllabics[2][2] = { { "single", "begin" }, { "end", "middle" } };
    if (lyric->tag)
        gmn_tag_use(lyric->tag);
    gmn_xml_open(w->out, "lyric");
    gmn_xml_set_int(w->out, "number", lyric->verse);
    gmn_xml_set(w->out, "name", lyric->name);
    if (lyric->tag) {
        gmn_xml_set_word(w->out, "placement", gmn_mx_placement(gmn_tag_side(lyric->tag)));
        gmn_mx_put_layout(w, lyric->tag, GMN_FIRST_END);
        gmn_mx_write_fields(w->out, gmn_mx_sign_fields, lyric->tag);
    }
    const char *text = lyric->text;
    for (const char *elision; (elision = strstr(text, MX_ELISION));
         text = elision + strlen(MX_ELISION)) {
        gmn_xml_put(w->out, "syllabic", syllabics[text == lyric->text && lyric->continues][false]);
        write_syllable(w, lyric->tag, gmn_arena_text(w->arena, text, (size_t)(elision - text)));
        const char *blank = lyric->tag ? gmn_tag_text(lyric->tag, GMN_PARAM_BLANK) : NULL;
        gmn_xml_put(w->out, "elision", blank ? blank : MX_ELISION);
    }
    gmn_xml_put(w->out, "syllabic",
                syllabics[text == lyric->text && lyric->continues][lyric->hyphen]);
    write_syllable(w, lyric->tag, text);
    gmn_xml_put(w->out, "extend", lyric->extends ? "" : NULL);
    gmn_xml_close(w->out);
}

/* From <voice> to <staff>: how the note is drawn. */
static void write_look(mx_writer *w, const note_job *job)
{
    const gmn_event *event = job->event;
    gmn_tag *format =
        take_mark(job->head_marks, job->note ? GMN_TAG_NOTE_FORMAT : GMN_TAG_REST_FORMAT);
    gmn_xml_put_int(w->out, "voice", job->voice);
    write_value(w, job, format);
    if (job->note && (job->note->accidental || job->note->marks))
        write_accidental(w, job->note);
    if (event->actual != event->normal && !event->whole_measure) {
        gmn_xml_open(w->out, "time-modification");
        gmn_xml_put_int(w->out, "actual-notes", event->actual);
        gmn_xml_put_int(w->out, "normal-notes", event->normal);
        gmn_xml_close(w->out);
    }
    gmn_tag *stem = event->marks && job->note == event->notes ? gmn_event_stem_mark(event) : NULL;
    if (stem && event->stem)
        gmn_mx_write_marked_stem(w, event, stem);
    else if (job->note && event->stem)
        gmn_xml_put_word(w->out, "stem", gmn_mx_stems[event->stem]);
    if (job->note && (event->marks || job->head_marks))
        write_head_or_cluster(w, job, format);
    gmn_mx_write_staff(w, job->note ? job->note->staff : event->staff);
}

static bool has_notations(const gmn_note *note)
{
    return note->marks || note->tie_start || note->tie_stop;
}

void gmn_mx_write_event(mx_writer *w, const gmn_part_voice *voice, size_t index, int voice_number,
                        int64_t duration)
{
    const gmn_event *event = voice->events.at[index];
    if (!event->notes && event->marks)
        event = gmn_mx_centre_rest(w, event);
    note_job job = { event,
                     event->notes,
                     .duration = duration,
                     .voice = voice_number,
                     .value = event->value,
                     .dots = event->dots };
    choose_value(w, &job);
    if (event->whole_measure && event->marks && gmn_mx_rest_shows_value(event))
        job.shows_value = gmn_value_of(event->duration, &job.value, &job.dots);
    if (event->grace)
        gmn_tag_use(event->grace);
    if (event->cue)
        gmn_tag_use(event->cue);
    size_t count = 0;
    do {
        job.head_marks = job.note ? job.note->marks : event->marks;
        gmn_xml_open(w->out, "note");
        job.is_cue_head = job.head_marks && is_cue_head(&job);
        if (job.head_marks)
            set_note_attributes(w, &job);
        write_sounding(w, &job);
        write_look(w, &job);
        if (!count && (event->beam || event->marks))
            write_beams(w, voice, index);
        if (event->marks || w->note_dynamics.count || (job.note && has_notations(job.note)))
            gmn_mx_write_notations(w, event, job.note, count);
        GMN_EACH_LINKED(const gmn_lyric, lyric, count ? NULL : event->lyrics)
            write_lyric(w, lyric);
        gmn_xml_close(w->out);
        count++;
    } while (job.note && (job.note = job.note->next));
}
