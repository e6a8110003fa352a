# call "lib/need.gp" "NAME NAME": refuses a CSV without rows, or without those columns.
load "< LC_ALL=C awk -v names='" . ARG1 . "' -f lib/csv.awk -f lib/need.awk <\"$PLOT_CSV\""
