# shellcheck shell=sh
# The six programs whose launches are recorded, and the two documents of each. The caller defines
# `isolated COMMAND...`, which runs one in the folder that it knows as $home.

# Writes them into the current folder.
write_documents() {
    seq 400 | sed 's/.*/Line & of a plain letter./' >1.txt
    {
        echo '<h1>Report</h1><p style="font-family: monospace">Figures <i>and</i> <b>tables</b></p><table>'
        seq 60 | sed 's|.*|<tr><td>&<td>row &|'
        echo '</table><img src="1.svg">'
    } >2.html
    echo '<h1>Hello</h1><p>A page of text.</p>' >1.html
    svg='<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200">'
    echo "$svg"'<circle cx="100" cy="100" r="80" fill="teal"/></svg>' >1.svg
    echo "$svg"'<rect width="90" height="90"/><text x="20" y="150">Label</text></svg>' >2.svg
    printf '#include <%s>\n' iostream vector algorithm >1.cc
    echo 'int main() { std::vector<int> v{2, 1}; std::sort(v.begin(), v.end()); std::cout << v[0]; }' >>1.cc
    printf '#include <%s>\n' fstream map memory thread >2.cc
    echo 'int main() { std::map<int, int> m; std::thread([&] { std::ofstream("x") << m[0]; }).join(); }' >>2.cc
    echo 'import matplotlib.pyplot as p, scipy.stats as s
p.plot(s.norm.pdf(range(-4, 5))); p.savefig("out.png")' >1.py
    # shellcheck disable=SC2016
    echo 'import scipy.signal as s, matplotlib.pyplot as p
p.imshow([s.windows.hann(16)]); p.title("$w_n$"); p.savefig("out.pdf")' >2.py
}

gimp_script() {
    echo "(let* ((i (car (gimp-image-new 640 480 RGB)))
                 (l (car (gimp-layer-new i 640 480 RGB-IMAGE \"l\" 100 LAYER-MODE-NORMAL))))
            (gimp-image-insert-layer i l 0 0) $1
            (gimp-file-save RUN-NONINTERACTIVE i l \"$2\" \"$2\") (gimp-quit 0))"
}

# launch NAME-DOCUMENT [WRAPPER...]
launch() {
    which=$1
    shift
    case $which in
    libreoffice-1) isolated "$@" soffice --headless --convert-to pdf 1.txt ;;
    libreoffice-2) isolated "$@" soffice --headless --writer --convert-to odt 2.html ;;
    firefox-?) isolated "$@" firefox-esr --headless --screenshot "${home:?}/out.png" "file://$home/${which#*-}.html" ;;
    gcc-?) isolated "$@" g++ -O2 -o out "${which#*-}.cc" ;;
    python-?) isolated "$@" python3 "${which#*-}.py" ;;
    gimp-1) isolated "$@" gimp -i -b "$(gimp_script '(gimp-drawable-fill l FILL-WHITE)' out.png)" ;;
    gimp-2) isolated "$@" gimp -i -b "$(gimp_script '(plug-in-plasma RUN-NONINTERACTIVE i l 1 2)' out.jpg)" ;;
    inkscape-1) isolated "$@" inkscape -o out.png 1.svg ;;
    inkscape-2) isolated "$@" inkscape -o out.pdf 2.svg ;;
    *) echo "launches: no recipe for ${which%-*}" >&2 && exit 2 ;;
    esac
}
