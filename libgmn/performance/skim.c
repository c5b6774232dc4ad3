#include "performance/skim.h"

typedef struct {
    gmn_skim *skim;
    gmn_sign here; /* with no tag */
    gmn_signs cues;
    gmn_tag *fermata; /* over the present event */
    bool fermata_ends, in_chord;
    size_t notes;
    /* Of the present event. */
    gmn_frac duration;
    size_t members, ends_before;
    bool is_grace;
} skimmer;

static gmn_sign *put(const skimmer *s, gmn_signs *list, gmn_tag *tag)
{
    gmn_check_time(s->skim->arena->ctx, s->here.time, gmn_tag_place(tag));
    gmn_sign *sign = GMN_PUSH(s->skim->arena, *list);
    *sign = s->here;
    sign->end = sign->time;
    sign->tag = tag;
    return sign;
}

static bool is_fermata(const gmn_tag *tag)
{
    return tag->kind == GMN_TAG_FERMATA || tag->kind == GMN_TAG_SHORT_FERMATA;
}

static void open_tag(skimmer *s, gmn_tag *tag)
{
    bool is_range = tag->form == GMN_FORM_RANGE || tag->partner;
    if (tag->kind == GMN_TAG_STAFF) {
        s->here.staff = gmn_staff_number(tag, s->here.staff);
    } else if (tag->kind == GMN_TAG_CUE && is_range) {
        gmn_check_limit(s->skim->arena->ctx, GMN_LIMIT_NESTING, s->cues.count, gmn_tag_place(tag));
        put(s, &s->cues, tag);
    } else if (is_fermata(tag) && (is_range || tag->kind == GMN_TAG_SHORT_FERMATA)) {
        if (s->fermata)
            gmn_tag_use_all(s->fermata);
        s->fermata = tag;
        s->fermata_ends = !is_range;
    } else if (s->skim->wanted[tag->kind]) {
        tag->scratch = (uint32_t)s->skim->signs.count;
        put(s, &s->skim->signs, tag);
    }
    if (gmn_role(tag) == GMN_ROLE_BARLINE)
        gmn_tag_use(tag);
}

static void close_cue(skimmer *s, const gmn_tag *tag)
{
    for (size_t i = s->cues.count; i-- > 0;) {
        if (s->cues.at[i].tag != tag)
            continue;
        if (!s->in_chord)
            s->here.time = s->cues.at[i].time;
        s->cues.at[i] = s->cues.at[--s->cues.count];
        return;
    }
}

static void close_tag(skimmer *s, gmn_tag *tag)
{
    if (tag->kind == GMN_TAG_CUE)
        close_cue(s, tag);
    else if (tag == s->fermata && s->in_chord)
        s->fermata_ends = true;
    else if (tag == s->fermata)
        s->fermata = NULL;
    else if (s->skim->wanted[tag->kind])
        put(s, &s->skim->ends, tag);
}

static void end_event(skimmer *s)
{
    gmn_frac end = s->is_grace ? s->here.time : gmn_frac_add(s->here.time, s->duration);
    if (s->fermata) {
        gmn_sign *sign = put(s, &s->skim->signs, s->fermata);
        gmn_check_time(s->skim->arena->ctx, end, gmn_tag_place(s->fermata));
        sign->end = s->cues.count ? sign->time : end;
        sign->closed = true;
        s->fermata = s->fermata_ends ? NULL : s->fermata;
    }
    s->here.time = end;
    s->members = 0;
}

static void take_event(skimmer *s, const gmn_node *node)
{
    gmn_frac duration = gmn_node_duration(node);
    s->notes += node->kind == GMN_NODE_NOTE;
    if (!s->in_chord && !s->fermata && !(node->flags & GMN_IS_GRACE)) {
        s->here.time = gmn_frac_add(s->here.time, duration);
        return;
    }
    if (s->members++ == 0)
        s->is_grace = (node->flags & GMN_IS_GRACE) != 0;
    else
        duration = gmn_frac_max(duration, s->duration);
    s->duration = duration;
    if (!s->in_chord)
        end_event(s);
}

/* A range that closes inside a chord includes the chord. */
static void end_chord(skimmer *s)
{
    s->in_chord = false;
    if (s->members)
        end_event(s);
    gmn_check_running_time(s->skim->arena->ctx, s->here.time);
    for (size_t i = s->ends_before; i < s->skim->ends.count; i++)
        s->skim->ends.at[i].time = s->here.time;
}

gmn_frac gmn_skim_voice(gmn_skim *skim, const gmn_score *plain, size_t voice)
{
    skimmer s = { skim,
                  { .time = GMN_FRAC_ZERO, .voice = voice, .staff = (int)voice + 1 },
                  .duration = GMN_FRAC_ZERO };
    GMN_EACH(const gmn_node, node, plain->voices.at[voice]->nodes) {
        if (gmn_node_is_event(node)) {
            take_event(&s, node);
        } else if (node->kind == GMN_NODE_RANGE_END) {
            close_tag(&s, node->tag);
        } else if (node->kind == GMN_NODE_TAG && gmn_role(node->tag) == GMN_ROLE_SPAN) {
            node->tag->scratch = (uint32_t)voice;
        } else if (node->kind == GMN_NODE_TAG && node->tag->form == GMN_FORM_END) {
            close_tag(&s, node->tag->partner ? node->tag->partner : node->tag);
        } else if (node->kind == GMN_NODE_TAG) {
            open_tag(&s, node->tag);
        } else if (node->kind == GMN_NODE_CHORD) {
            s.in_chord = true;
            s.ends_before = skim->ends.count;
        } else if (node->kind == GMN_NODE_CHORD_END) {
            end_chord(&s);
        }
    }
    gmn_check_time(skim->arena->ctx, s.here.time, GMN_NOWHERE);
    if (skim->note_counts)
        skim->note_counts[voice] = s.notes;
    return s.here.time;
}

/* A tag's scratch is its index among the signs. */
void gmn_skim_close(gmn_skim *skim)
{
    GMN_EACH(const gmn_sign, end, skim->ends) {
        if (end->tag->scratch >= skim->signs.count || is_fermata(end->tag))
            continue;
        gmn_sign *sign = &skim->signs.at[end->tag->scratch];
        if (sign->tag == end->tag) {
            sign->end = gmn_frac_max(sign->time, end->time);
            sign->closed = true;
        }
    }
}
