#!/bin/sh
# Runs the pinned Maven. Any installed Maven fetches it once, by its coordinates, so that the
# download goes through the user's own mirror and proxy settings.
set -eu
version=3.9.11
cache="${MAVEN_USER_HOME:-$HOME/.m2}/wrapper"
home="$cache/apache-maven-$version"

if [ ! -x "$home/bin/mvn" ]; then
  if ! command -v mvn >/dev/null 2>&1; then
    echo "Maven is not installed. Install any version (Debian: apt-get install maven) and try again." >&2
    exit 1
  fi
  mkdir -p "$cache"
  unpacked=$(mktemp -d "$cache/download.XXXXXX")
  trap 'rm -rf "$unpacked"' EXIT
  (
    cd "$unpacked"
    mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
      "-Dartifact=org.apache.maven:apache-maven:$version:tar.gz:bin" -DoutputDirectory=. >&2
    tar -xzf "apache-maven-$version-bin.tar.gz"
  )
  [ -d "$home" ] || mv "$unpacked/apache-maven-$version" "$home"
  rm -rf "$unpacked"
fi
exec "$home/bin/mvn" "$@"
