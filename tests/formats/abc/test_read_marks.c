/* Fields, decorations, text and lyrics. */
#include "core/text.h"
#include "tests/formats/abc/listing.h"

static const struct {
    const char *abc, *gmn;
} marks[] = {
    { "T:One\nT:Two\nK:C\nC", "\\title<\"One\"> \\info<\"subtitle\", \"Two\">" },
    { "N:a\nN:\nN:b\n+:c\nK:C\nC", "\\info<\"notes\", \"a\\n\\nb c\">" },
    { "C:Words: Anon\nK:C\nC", "\\info<\"lyricist\", \"Anon\">" },
    { "T:\\'Etude &agrave; \\u00e9\\vS\\ss &#229; 5\\% % no\nK:C\nC", "\"Étude à éŠß å 5%\"" },
    { "K:E dorian\nC", "mode=\"dorian\"" },
    { "M:C|\nK:C\nC", "\\meter<\"C/\"" },
    { "Q:\"Brisk\" 3/8=100\nK:C\nC", "Brisk [3/8] = 100" },
    { "Q:60\nK:C\nC", "1/4=60" },
    { "Q:1/4 3/8=40\nK:C\nC", "[5/8] = 40" },
    { "V:1 name=\"Fife I\"\n%%MIDI program 72\nC", "\\instr<\"Fife I\", MIDI=72>" },
    { ".C", "\\stacc(c" },
    { "+trill+C", "\\trill(c" },
    { "MC", "\\mord<type=\"inverted\">(c" },
    { "~C", "\\ornament<\"roll\">(c" },
    { "U:T = !accent!\nK:C\nTC", "\\accent(c" },
    { "U:W = \"^solo\"\nK:C\nWC", "\\text<\"solo\"" },
    { "C !f!D", "\\intens<\"f\"> d" },
    { "C !f![K:G] D", "\\intens<\"f\"> d" },
    { "C D\ns:* !pp!", "\\intens<\"pp\"> d" },
    { "C !<(!D !<)!E F", "\\crescBegin d e \\crescEnd f" },
    { "C (D E) F", "\\slur(d e) f" },
    { "C \"Bbm7/F\"D", "\\harmony<\"B&m7/F\"> d" },
    { "C \"D/f+\"D", "\\harmony<\"D/F#\"> d" },
    { "\"Fine\"C", "\\text<\"Fine\"" },
    { "{/g}C", "\\grace<slash=\"true\">(g2/8)" },
    { "^/C", "\\alter<0.5>" },
};

TABLE_TEST(a_mark_becomes_its_tag, marks)
{
    assert_contains(as_gmn(read_tune(ctx, marks[row].abc)), marks[row].gmn);
    assert_no_diagnostics(ctx);
}

TEST(a_plain_tune_gives_plain_gmn)
{
    ck_assert_str_eq(as_gmn(read_tune(ctx, "K:G\nG|A B c d|f4|")),
                     "[ \\key<\"G\"> \\meter<\"4/4\"> g1/4 | a b c2 d | f#/1 ]");
}

static const struct {
    const char *abc;
    int verse;
    const char *words;
} songs[] = {
    { "C D E F\nw:a-b c d", 1, "a- b c d" },
    { "C D E F\nw:a--b c", 1, "a- * b c" },
    { "C D E F\nw:a -b c", 1, "a- * b c" },
    { "C D E F\nw:a_ * b", 1, "a_ * * b" },
    { "C z {E}D E\nw:a~b c\\-d e", 1, "a b c-d e" },
    { "C D E F|G A B c\nw:a | b", 1, "a * * * b * * *" },
    { "C D E F|G A B c\nw:a b c d | e", 1, "a b c d e * * *" },
    { "C D\nw:a b\nw:c d", 2, "c d" },
    { "C D\nw:a\n+:b", 1, "a b" },
    { "C D E F|\nG A\nw:a b", 1, "* * * * a b" },
    { "C D E F|\nG A\nw:a b c d e f", 1, "a b c d e f" },
    { "I:abc-version 2.1\nC D E F|\nG A\nw:a b", 1, "a b * * * *" },
    { "C D E F|\nw:a b c d-\nG A\nw:e f", 1, "a b c d- e f" },
};

TABLE_TEST(syllables_find_their_notes, songs)
{
    ck_assert_str_eq(sung_words(read_tune(ctx, songs[row].abc), songs[row].verse),
                     songs[row].words);
    assert_no_diagnostics(ctx);
}

TABLE_TEST(syllables_survive_being_written, songs)
{
    const char *again = must_write(read_tune(ctx, songs[row].abc), "abc", NULL);
    ck_assert_str_eq(sung_words(must_read_text(ctx, "abc", again), songs[row].verse),
                     songs[row].words);
}
