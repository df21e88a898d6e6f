# shellcheck shell=bash
# What both launchers share: ./spillover in a checkout, and bin/spillover in the archive.
# The caller sets `home` (the directory that holds examples/), `jars` (an array) and `cache`.
# shellcheck disable=SC2154

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
main=io.spillover.app.Main

# Java takes the encoding of file names from the locale, and the C locale has only ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

fail() {
  echo "error: $1" >&2
  exit 2
}

require() {
  command -v "$1" >/dev/null || fail "$1 was not found; install $2"
}

is_service() {
  [[ ${1:-} == run || ${1:-} == demo ]]
}

# Sets `classpath`, and `shared`: the class-data archive for these jars on this Java, or nothing.
prepare() {
  [[ $home != *:* ]] || fail "Java cannot load classes from $home; move it to a path without a colon"
  # Java opens jars in order until it finds a class, so those that `fit` needs go first.
  local jar first='' rest='' stamps
  for jar in "${jars[@]}"; do
    case ${jar##*/} in
      spillover-* | picocli-* | snakeyaml-engine-* | commons-csv-* | commons-io-* | ejml-* | hipparchus-*) first+=:$jar ;;
      *) rest+=:$jar ;;
    esac
  done
  classpath=${first#:}$rest
  cache=${SPILLOVER_CACHE-$cache}
  shared=
  if [[ -n $cache ]]; then
    set -- "$(command -v "$java")" "${jars[@]}"
    stamps=$({ stat -Lc '%n %s %Y' "$@" || stat -Lf '%N %z %m' "$@" || true; } 2>/dev/null | cksum)
    shared=$cache/classes-${stamps%% *}.jsa
  fi
}

# Notes the classes that a small fit loads, and stores them parsed and verified. The archive
# appears whole or not at all. One try is made in a day, so a Java that cannot do it costs little.
share_classes() (
  [[ -n $shared && ! -e $shared ]] || exit 0
  umask 077
  mkdir -p "$cache" && [[ -O $cache ]] || exit 0
  find "$cache" -maxdepth 1 \( -name 'classes-*.jsa.try' -mmin +1440 -o -name 'classes-*.jsa' -mtime +90 \) -exec rm -rf {} +
  try=$shared.try
  mkdir "$try" || exit 0
  # An agent or a debugger in these is meant for the user's command alone.
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  "$java" -XX:TieredStopAtLevel=1 -XX:DumpLoadedClassList="$try/classes" -cp "$classpath" "$main" \
    fit "$home/examples/study/study.yaml" --out "$try/results" &&
    "$java" -Xshare:dump -XX:SharedClassListFile="$try/classes" -XX:SharedArchiveFile="$try/archive" -cp "$classpath" &&
    mv "$try/archive" "$shared" &&
    rm -rf "$try"
  exit 0
) </dev/null >/dev/null 2>&1

launch() {
  local options=(-Dfile.encoding=UTF-8) given=()
  local all="${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"
  # A command that ends wants throughput; a service keeps the default collector's short pauses.
  is_service "$@" || [[ $all == *+Use*GC* ]] || options+=(-XX:+UseParallelGC)
  # Lets fits yield to ingestion. Java warns that raising a priority takes rights; none is raised.
  if is_service "$@"; then
    options+=(-XX:ThreadPriorityPolicy=1 -XX:JavaPriority{6,7,8,9,10}_To_OSPriority=0 -XX:-PrintWarnings)
  fi
  # A replay is over before deep inlining of a broker and a pipeline has paid for itself.
  [[ ${1:-} != replay ]] || options+=(-XX:MaxInlineLevel=6 -XX:InlineSmallCode=800 -XX:FreqInlineSize=150)
  # An archive is code, so only the user's own is taken. Java passes over one that is damaged.
  if [[ -O $shared && $all != *Xshare* && $all != *SharedArchive* && $all != *ArchiveClasses* && $all != *AOT* ]]; then
    options+=(-XX:SharedArchiveFile="$shared" -XX:+VerifySharedSpaces '-Xlog:cds*=off')
  fi
  [[ ! -t 2 ]] || options+=(-Dspillover.terminal=true)
  read -rd '' -a given <<<"${JAVA_OPTS:-}" || true
  exec "$java" "${options[@]}" ${given[@]+"${given[@]}"} -cp "$classpath" "$main" "$@"
}
