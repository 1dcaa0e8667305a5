# Gives the other programs each file's cells by the names in its header.
FNR == 1 {
    split("", place)
    for (i = 1; i <= NF; i++) place[$i] = i
    next
}

function has(name) { return name in place }
function cell(name) { return $place[name] }
