/* Finds the encoding of text events and decodes them. Few files name one, so all the text of a file
 * is judged together. */
#include "core/text.h"
#include "core/files/encoding.h"
#include "formats/midi/midi.h"
#include "performance/losses.h"

/* Of the text that is not UTF-8. */
typedef struct {
    size_t texts, broken; /* broken ones are not Shift-JIS either */
    size_t japanese, western;
    /* Chinese and Korean have both bytes of every character above 0xA0. */
    size_t pairs, unpaired, hangul, unlike_letters;
} evidence;

static bool is_lead_byte(uint8_t byte)
{
    return (byte >= 0x81 && byte <= 0x9F) || (byte >= 0xE0 && byte <= 0xFC);
}

static bool is_half_width_kana(uint8_t byte)
{
    return byte >= 0xA1 && byte <= 0xDF;
}

/*
 * An accented letter and the letter after it are also a rare kanji. What tells them apart is that
 * kana and the common kanji start with bytes that Western text has little use for.
 */
static void weigh(evidence *found, const uint8_t *text, size_t size)
{
    found->texts++;
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = text[i], next = i + 1 < size ? text[i + 1] : 0;
        if (byte < 0x80)
            continue;
        if (is_half_width_kana(byte)) {
            bool in_run =
                i >= 2 && is_half_width_kana(text[i - 1]) && is_half_width_kana(text[i - 2]);
            *(in_run ? &found->japanese : &found->western) += in_run ? 3 : 1;
        } else if (!is_lead_byte(byte) || next < 0x40 || next == 0x7F || next > 0xFC) {
            found->broken++;
            return;
        } else {
            bool is_quote = byte >= 0x91 && byte <= 0x94 && gmn_is_letter((char)next);
            *(byte >= 0xE0 || is_quote ? &found->western : &found->japanese) += 1;
            i++;
        }
    }
}

static void weigh_pairs(evidence *found, const uint8_t *text, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (text[i] > 0xA0 && i + 1 < size && text[i + 1] > 0xA0) {
            found->pairs++;
            found->hangul += text[i] >= 0xB0 && text[i] <= 0xC8;
            found->unlike_letters += text[i] < 0xC0 || text[i + 1] < 0xC0;
            i++;
        } else {
            found->unpaired += text[i] >= 0x80;
        }
    }
}

/* Sequencers cut long names off in the middle of a character, so a few faults are allowed. */
static const char *likeliest(const evidence *found)
{
    /* Pairs look like half-width kana too, but few runs of those come out even. */
    enum { MANY_PAIRS = 6 };
    bool in_pairs = found->pairs >= 2 && 10 * found->unpaired <= found->pairs &&
                    4 * found->unlike_letters >= found->pairs;
    if (in_pairs && found->pairs >= MANY_PAIRS)
        return 10 * found->hangul > 9 * found->pairs ? "CP949" : "GBK";
    if (found->japanese > found->western + 2 * found->broken)
        return "CP932";
    return in_pairs ? "GBK" : "windows-1252";
}

static bool is_utf8(const gmn_message *message)
{
    return gmn_utf8_is_valid((const char *)message->data, message->size);
}

static const char western[] = "windows-1252";

/* The encoding that a text's byte order mark stands for, or NULL. */
static const char *marked_encoding(const gmn_message *message)
{
    const char *bytes = (const char *)message->data, *end = bytes + message->size;
    return gmn_bytes_start_with(bytes, end, "\xFF\xFE")   ? "UTF-16LE"
           : gmn_bytes_start_with(bytes, end, "\xFE\xFF") ? "UTF-16BE"
                                                          : NULL;
}

/* The encoding that a lyric names with a tag of RP-026, or NULL. */
static const char *tagged_encoding(const gmn_message *message)
{
    char start[sizeof "{@LATIN}"] = "";
    if (message->number != GMN_META_LYRIC || !message->size || message->data[0] != '{')
        return NULL;
    memcpy(start, message->data, GMN_MIN(message->size, sizeof start - 1));
    return gmn_text_after_any_case(start, "{@LATIN}") ? western
           : gmn_text_after_any_case(start, "{@JP}")  ? "CP932"
                                                      : NULL;
}

static const char *guess_encoding(const gmn_performance *performance)
{
    evidence found = { 0 };
    GMN_EACH(gmn_track *const, track, performance->tracks) {
        bool wide_lyrics = false;
        GMN_EACH(const gmn_message, message, (*track)->messages) {
            if (!midi_is_text(message))
                continue;
            if (tagged_encoding(message))
                return tagged_encoding(message);
            bool is_lyric = message->number == GMN_META_LYRIC;
            wide_lyrics |= is_lyric && marked_encoding(message);
            if (is_utf8(message) || marked_encoding(message) || (is_lyric && wide_lyrics))
                continue;
            weigh(&found, message->data, message->size);
            weigh_pairs(&found, message->data, message->size);
        }
    }
    if (!found.texts)
        return NULL;
    gmn_report(performance->ctx, GMN_DIAG_GUESSED, GMN_NOWHERE,
               "the text is not UTF-8 and was read as %s; --encoding names another",
               likeliest(&found));
    return likeliest(&found);
}

/* Line ends and tabs do not count, for what they say about lyrics. */
static bool is_control(char c)
{
    return (uint8_t)c < ' ' ? c != '\n' && c != '\r' && c != '\t' : c == 0x7F;
}

/* Passes eight at a time while they are all from 0x20 to 0x7E. */
static bool has_control(const char *text, size_t size)
{
    const uint64_t each = 0x0101010101010101U;
    for (uint64_t eight = 0; size >= sizeof eight; text += sizeof eight, size -= sizeof eight) {
        memcpy(&eight, text, sizeof eight);
        if (((eight - 0x20 * each) | (eight + each)) & 0x80 * each)
            break;
    }
    while (!is_control(*text))
        text++;
    return *text != '\0';
}

void gmn_midi_check_text(gmn_context *ctx, uint32_t part, const gmn_message *message, size_t size)
{
    if (has_control(message->text, size))
        gmn_report_loss(ctx, gmn_character_loss(), GMN_DIAG_APPROXIMATED | GMN_DIAG_MINOR,
                        GMN_NOWHERE,
                        "a text has a control character, which is skipped when MIDI is read");
    if (gmn_message_is_meta(message, GMN_META_LYRIC) && !gmn_midi_is_bare_syllable(message->text))
        gmn_report_loss(ctx, gmn_message_loss(part, message),
                        GMN_DIAG_APPROXIMATED | GMN_DIAG_MINOR, GMN_NOWHERE,
                        "a syllable starts or ends with a character that MIDI takes for a break");
}

/* Sequencers pad their texts with NULs, which are no loss. */
static const char *without_controls(gmn_buf *text)
{
    gmn_context *ctx = text->arena->ctx;
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++) {
        char c = text->data[i];
        if (!is_control(c))
            text->data[kept++] = c;
        else if (c && !gmn_option_flag(ctx, "exact"))
            gmn_report(ctx, GMN_DIAG_SKIPPED | GMN_DIAG_MINOR | GMN_DIAG_SILENT, GMN_NOWHERE,
                       "skipped a control character in a text");
    }
    text->size = kept;
    return gmn_buf_string(text);
}

static void decode(gmn_performance *performance, gmn_message *message, const char *encoding,
                   bool by_choice)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    gmn_context *ctx = performance->ctx;
    gmn_buf text = { .arena = performance->arena };
    const char *bytes = (const char *)message->data;
    bool is_wide = encoding && gmn_text_after(encoding, "UTF-16");
    /* One character of two bytes may be UTF-8 by chance. */
    bool is_doubtful = message->size <= 3 && encoding && strcmp(encoding, western) != 0;
    if (!encoding || (!by_choice && !is_wide && !is_doubtful && is_utf8(message)))
        gmn_buf_put(&text, bytes, message->size);
    else if (gmn_encoding_convert(&text, encoding, bytes, message->size) &&
             !gmn_option_flag(ctx, "exact"))
        gmn_report(ctx, GMN_DIAG_REPAIRED, GMN_NOWHERE, "replaced bytes that are not %s", encoding);
    message->text = without_controls(&text);
    if (gmn_text_after(message->text, byte_order_mark))
        message->text += strlen(byte_order_mark);
}

/* What a lyric says of its encoding holds for the lyrics after it in its track. */
static void decode_track(gmn_performance *performance, gmn_track *track, const char *chosen)
{
    const char *of_lyrics = performance->encoding;
    GMN_EACH(gmn_message, message, track->messages) {
        if (!midi_is_text(message))
            continue;
        bool is_lyric = message->number == GMN_META_LYRIC;
        const char *encoding = marked_encoding(message);
        if (!encoding && !chosen)
            encoding = tagged_encoding(message);
        if (!encoding)
            encoding = is_lyric ? of_lyrics : performance->encoding;
        if (is_lyric)
            of_lyrics = encoding;
        decode(performance, message, encoding, chosen != NULL);
    }
}

void gmn_midi_decode_texts(gmn_performance *performance)
{
    const char *chosen = gmn_option_text(performance->ctx, "encoding");
    performance->encoding = chosen ? chosen : guess_encoding(performance);
    GMN_EACH(gmn_track *, track, performance->tracks)
        decode_track(performance, *track, chosen);
}
