/* What the fuzzer found, cut down. Most of these show their fault only under the sanitizers. */
#include "tests/fuzz/exercise.h"
#include "tests/support.h"

#define FINDING(format, text)                                                                      \
    {                                                                                              \
        format, text, sizeof(text) - 1                                                             \
    }

static const struct {
    const char *format, *data;
    size_t size;
} findings[] = {
    /* No notes to transcribe: arithmetic on a null pointer. */
    FINDING("midi", "MThd\0\0\0\6\0\0\0\1\0`MTrk\0\0\0\4\0\xFF/\0"),
    /* An octave that GMN cannot say. */
    FINDING("capella",
            "<score><systems><system><staves><staff><voices><voice><noteObjects><chord>"
            "<duration base='1/4'/><heads><head pitch='C28'/></heads></chord>"
            "</noteObjects></voice></voices></staff></staves></system></systems></score>"),
};

TABLE_TEST(a_finding_stays_mended, findings)
{
    for (unsigned variant = 0; variant < EXERCISE_VARIANTS; variant++) {
        exercise job = { findings[row].format, findings[row].data, findings[row].size, variant };
        exercise_run(&job);
        ck_assert_msg(!job.fault[0], "variant %u: %s", variant, job.fault);
    }
}
