/* The title, notices and markers; and a report of the messages that a score has no place for. */
#include "core/text.h"
#include "transcribe/notate.h"

enum { BANK_SELECT = 0, BANK_SELECT_FINE = 32, FIRST_CHANNEL_MODE = 120 };
enum { META_DEVICE_NAME = 9, META_CHANNEL_PREFIX = 0x20 };

static gmn_tick nearest_beat(const gmn_draft *draft, gmn_tick time)
{
    const gmn_draft_bar *last = &GMN_LAST(draft->bars);
    gmn_span beat = gmn_beat_at(draft, GMN_MIN(time, last->start + last->length - 1));
    bool is_last = beat.start + beat.length >= last->start + last->length;
    return beat.start + (is_last ? 0 : gmn_round_to(time - beat.start, beat.length));
}

void gmn_write_words(const gmn_scribe *scribe, gmn_tick time, const char *words)
{
    gmn_tag *tag = gmn_tag_with_text(scribe->score, GMN_TAG_TEXT, words);
    gmn_tag_set_side(scribe->score, tag, GMN_SIDE_ABOVE);
    gmn_scribe_direct(scribe, nearest_beat(scribe->draft, time), 0, tag);
}

static void add_header(const gmn_scribe *scribe, gmn_tag *tag)
{
    gmn_notation_add_mark(scribe->notation, &scribe->notation->header, tag, GMN_EDGE_NONE);
}

static void write_text(const gmn_scribe *scribe, const gmn_message *message, const char *text)
{
    gmn_score *score = scribe->score;
    gmn_tick time = gmn_written_time(scribe->draft, message->time);
    if (message->number == GMN_META_COPYRIGHT) {
        add_header(scribe, gmn_tag_with_text(score, GMN_TAG_FOOTER, text));
    } else if (message->number == GMN_META_MARKER) {
        gmn_scribe_direct(scribe, nearest_beat(scribe->draft, time), 0,
                          gmn_tag_with_text(score, GMN_TAG_MARK, text));
    } else if (message->time.num == 0) {
        gmn_tag *tag = gmn_tag_with_text(score, GMN_TAG_INFO, "notes");
        gmn_tag_set_text(score, tag, "value", text);
        add_header(scribe, tag);
    } else {
        gmn_write_words(scribe, time, text);
    }
}

void gmn_write_texts(const gmn_scribe *scribe)
{
    static const int kinds[] = { GMN_META_COPYRIGHT, GMN_META_TEXT, GMN_META_MARKER, GMN_META_CUE };
    const gmn_draft *draft = scribe->draft;
    const char *title = draft->performance->title;
    if (title && *title)
        add_header(scribe, gmn_tag_with_text(scribe->score, GMN_TAG_TITLE, title));
    for (size_t i = 0; i < GMN_COUNTOF(kinds); i++) {
        gmn_track_messages metas = gmn_metas_of(draft, kinds[i]);
        GMN_EACH(const gmn_track_message, meta, metas) {
            const char *raw = meta->message->text ? meta->message->text : "";
            const char *text = gmn_text_trimmed(draft->arena, raw, strlen(raw));
            if (*text)
                write_text(scribe, meta->message, text);
        }
    }
}

static bool is_known_meta(int number)
{
    return number <= META_DEVICE_NAME || number == META_CHANNEL_PREFIX || number == GMN_META_PORT ||
           number == GMN_META_END_OF_TRACK || number == GMN_META_TEMPO ||
           number == GMN_META_METER || number == GMN_META_KEY;
}

/* What to call a message that is lost; NULL if it is kept, or only puts a device in order. */
static const char *loss_of(const gmn_message *message, unsigned pedalled_channels)
{
    int number = message->number;
    switch (message->kind) {
    case GMN_MESSAGE_PROGRAM:
    case GMN_MESSAGE_NOTE_OFF:
        return NULL;
    case GMN_MESSAGE_NOTE_ON:
        return "notes that never end";
    case GMN_MESSAGE_CONTROL:
        if (number == GMN_CONTROL_SUSTAIN)
            return message->value < 64 || pedalled_channels >> message->channel % 16 & 1
                       ? NULL
                       : "sustain pedals of instruments that have none";
        if (number == BANK_SELECT || number == BANK_SELECT_FINE)
            return message->value ? "controllers" : NULL;
        return number >= FIRST_CHANNEL_MODE ? NULL : "controllers";
    case GMN_MESSAGE_BEND:
        return number == 0 && message->value == 64 ? NULL : "pitch bends";
    case GMN_MESSAGE_KEY_PRESSURE:
    case GMN_MESSAGE_PRESSURE:
        return "changes of key pressure";
    case GMN_MESSAGE_META:
        return is_known_meta(number) ? NULL : "meta events for a sequencer";
    default:
        return "system exclusive messages";
    }
}

void gmn_report_leftovers(const gmn_draft *draft)
{
    unsigned pedalled = 0;
    GMN_EACH(const gmn_draft_part, part, draft->parts)
        pedalled |= (unsigned)gmn_has_pedal(part) << part->channel;
    for (size_t track = 0; track < draft->performance->tracks.count; track++)
        GMN_EACH(const gmn_message, message, draft->performance->tracks.at[track]->messages) {
            const char *loss = loss_of(message, pedalled);
            if (!loss)
                continue;
            size_t bar = gmn_bar_at(draft, gmn_written_time(draft, message->time));
            gmn_report(draft->ctx, GMN_DIAG_DROPPED, (gmn_place){ .bar = (uint32_t)bar + 1 },
                       "%s are left out of a transcription; --exact keeps them", loss);
        }
}
