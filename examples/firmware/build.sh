#!/usr/bin/env bash
# Rebuilds the ELF files of the examples. On Debian it needs gcc-riscv64-unknown-elf, clang and lld.
set -euo pipefail
cd "$(dirname "$0")/../.."

common=(-g -mabi=ilp32 -ffreestanding -nostdlib -Wall -Werror -Iinclude "-ffile-prefix-map=$PWD=." -Wl,--entry=main,-z,max-page-size=16)

# Each takes the source, the output's name and further flags.
with_gcc() {
  riscv64-unknown-elf-gcc -march=rv32imc_zicsr "${common[@]}" "${@:3}" "examples/firmware/$1" -o "examples/firmware/$(dirname "$1")/$2.elf"
}
with_clang() {
  clang --target=riscv32 -march=rv32imc -mno-relax -fuse-ld=lld "${common[@]}" "${@:3}" "examples/firmware/$1" -o "examples/firmware/$(dirname "$1")/$2.elf"
}

for level in O0 O2 Os; do with_gcc lin/lin.c "lin-$level" "-$level"; done
with_clang lin/lin.c lin-clang -O2
with_gcc lin/lin.c lin-bug -O2 -DBUG
for level in O0 O2; do with_gcc serial/serial.c "serial-$level" "-$level"; done
with_gcc race/race.c race -O2
with_gcc race/race.c race-fixed -O2 -DFIXED
with_gcc bus/driver.c driver -O2
with_gcc bus/driver.c driver-bug -O2 -DBUG
chmod a-x examples/firmware/*/*.elf
