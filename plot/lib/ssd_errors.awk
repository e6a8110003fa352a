# From lines of figure, measured and simulated, a table row of each figure's mean (worst) error.
{
    error = 100 * ($3 / $2 - 1)
    count[$1]++
    sum[$1] += error < 0 ? -error : error
    if (error * error >= worst[$1] * worst[$1]) worst[$1] = error
}

END {
    row = "| " title " | " count["iops"]
    figures = split("iops read_mean_us write_mean_us read_p99_us write_p99_us write_amplification", key, " ")
    for (i = 1; i <= figures; i++)
        row = row " | " (key[i] in count ? sprintf("%.1f%% (%+.0f%%)", sum[key[i]] / count[key[i]], worst[key[i]]) : "")
    print row " |"
}
