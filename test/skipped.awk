# From ctest's LastTest.log: the tests that were skipped, whole or in part, under each reason.
/^[0-9]+\/[0-9]+ Test: / { test = $3 }

/^SKIPPED( IN PART)?: / {
    why = substr($0, index($0, ": ") + 2)
    if (seen[test, why]++) next
    if (!(why in tests)) reasons[++count] = why
    tests[why] = tests[why] "\n    " test ($2 == "IN" ? " (in part)" : "")
}

END {
    if (!count) print "\nNothing was skipped."
    for (i = 1; i <= count; i++) print "\nSkipped because " reasons[i] ":" tests[reasons[i]]
}
