#!/bin/sh
# Makes ./configure from configure.ac and the Makefile.am.
set -e
cd "$(dirname "$0")"
mkdir -p m4
autoreconf --install
