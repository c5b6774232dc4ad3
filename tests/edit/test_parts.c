/* --parts: which parts are chosen, and what they inherit from the others. */
#include "tests/edit/edited.h"

#define TRIO                                                                                       \
    "{ [ \\instr<\"Violin I\"> c ], [ \\instr<\"Violin II\"> d ], [ \\instr<\"Viola\"> e ] }"

static const edit_row selections[] = {
    { "parts=3", TRIO, "[ \\instr<\"Viola\"> e ]" },
    { "parts=violin i, 3", TRIO, "{ [ \\instr<\"Violin I\"> c ], [ \\instr<\"Viola\"> e ] }" },
    { "parts=violin", TRIO, "{ [ \\instr<\"Violin I\"> c ], [ \\instr<\"Violin II\"> d ] }" },
    { "parts=ola", TRIO, "[ \\instr<\"Viola\"> e ]" },
    { "parts=2-3", TRIO, "{ [ \\instr<\"Violin II\"> d ], [ \\instr<\"Viola\"> e ] }" },
    /* Staves and braces are numbered anew. */
    { "parts=2", "{ [ \\accol<0, \"2-3\"> c ], [ d ], [ e ], [ \\staff<3> f ] }",
      "{ [ \\accol<0, \"1-2\"> d ], [ e ], [ \\staff<2> f ] }" },
    /* What is said for the whole score moves to the first part that is left. */
    { "parts=2",
      "{ [ \\title<\"T\"> \\meter<\"2/4\"> \\tempo<\"Largo\"> \\i<\"p\"> c/2 \\volta<\"1.\">(d "
      "\\repeatEnd) ], [ \\clef<\"f\"> e/2 f ] }",
      "[ \\title<\"T\"> \\clef<\"f\"> \\meter<\"2/4\"> \\tempo<\"Largo\"> e/2 "
      "\\voltaBegin:9004<\"1.\"> f \\voltaEnd:9004 \\repeatEnd ]" },
    { "parts=2", "{ [ c \\mark<\"A\"> d ], [ e/2 ] }",
      "{ [ e/2 ], [ \\staff<1> empty/4 \\mark<\"A\"> ] }" },
    { "parts=2", "{ [ c \\mark<\"A\"> d ], [ e \\mark<\"A\"> f ] }", "[ e \\mark<\"A\"> f ]" },
    { "parts=1-2", "{ [ c ], [ d ] }", "{ [ c ], [ d ] }" },
    { "parts=1,3", "{ [ \\accol<0, \"1-3\", \"straightBrace\"> c ], [ d ], [ e ] }",
      "{ [ \\accol<0, \"1-2\", \"straightBrace\"> c ], [ e ] }" },
    { "parts=1", "{ [ \\accol<0, \"1-2\", \"straightBrace\"> c ], [ d ] }", "[ c ]" },
    /* A comment before a voice goes with it. */
    { "parts=1,3", "{ [ c ], (* two *) [ d ], (* three *) [ e ] }",
      "{ [ c ], (* three *) [ e ] }" },
};

TABLE_TEST(parts_are_chosen, selections)
{
    assert_edit(ctx, &selections[row]);
}

static const edit_row missing_parts[] = {
    { "parts=4", TRIO, "there is no part '4': the score has 1 Violin I, 2 Violin II, 3 Viola" },
    { "parts=0", TRIO, "there is no part '0'" },
    { "parts=1,oboe", TRIO, "there is no part 'oboe'" },
    { "parts=14", "{ [c], [c], [c], [c], [c], [c], [c], [c], [c], [c], [c], [c], [c] }",
      "11, 12 and so on to 13" },
};

TABLE_TEST(a_part_must_be_there, missing_parts)
{
    assert_refused(ctx, &missing_parts[row]);
}
