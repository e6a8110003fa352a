# Any result by any key of a sweep, as lines: give x=KEY and y=RESULT, or y=RESULT,RESULT
x = "?"
x_unit = "auto"
load "lib/lines.gp"
