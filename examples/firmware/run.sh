#!/usr/bin/env bash
# Builds the images for a Cortex-M3, holds a session with each under QEMU, and prints their sizes.
# It fails if an answer is wrong or an image has outgrown its limits.
set -euo pipefail
cd "$(dirname "$0")"

target=thumbv7m-none-eabi
images=${CARGO_TARGET_DIR:-target}/$target/release

fail() {
    echo "run.sh: $*" >&2
    exit 1
}

build() {
    if [[ -d $(rustc --print target-libdir --target $target) ]]; then
        cargo build --release
    elif [[ -x /usr/bin/cargo && -d $(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust ]]; then
        # Debian has no `core` for the target, but it has the source. The linker is rustup's.
        local linker
        linker=$(dirname "$(rustc --print target-libdir)")/bin/rust-lld
        CARGO_TARGET_THUMBV7M_NONE_EABI_LINKER=$linker RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
            /usr/bin/cargo build --release -Zbuild-std=core
    else
        fail "run \`rustup target add $target\`, or install Debian's rustc-web, cargo-web and rust-web-src"
    fi
}

# Sends an image the lines of its session that begin with `> `, and then control-D. The other lines
# are the answers that it must give. Sets its flash and RAM use.
declare -A flash ram
converse() {
    local name=$1 session=sessions/$1.txt answers text data bss
    answers=$({ sed -n 's/^> //p' "$session"; printf '\4'; } |
        timeout 60 qemu-system-arm -cpu cortex-m3 -machine lm3s6965evb -display none -monitor none \
            -serial stdio -semihosting-config enable=on,target=native -kernel "$images/$name" \
            2>"$images/$name.log") ||
        fail "$name did not finish its session: $answers $(<"$images/$name.log")"
    diff -u <(grep -v '^> ' "$session") <(sed '$d' <<<"$answers") || fail "$name gave wrong answers"
    echo "$name: $(grep -c '^> ' "$session") answers are right"
    read -r text data bss _ < <(size "$images/$name" | tail -1)
    flash[$name]=$((text + data))
    ram[$name]=$((data + bss + ${answers##*stack }))
}

# Prints an image's row. Its limits are in KiB over the empty image.
too_large=
report() {
    local name=$1 more_flash=$((flash[$1] - flash[empty])) more_ram=$((ram[$1] - ram[empty]))
    printf '%-9s flash %5d bytes (+%5d, limit %2d KiB)   RAM %5d bytes (+%5d, limit %2d KiB)\n' \
        "$name" "${flash[$name]}" $more_flash "$2" "${ram[$name]}" $more_ram "$3"
    ((more_flash <= $2 * 1024 && more_ram <= $3 * 1024)) || too_large+=" $name"
}

command -v qemu-system-arm >/dev/null || fail "install qemu-system-arm"
build
for name in empty parser monitor repair fallback; do
    converse $name
done
printf '%-9s flash %5d bytes %22s   RAM %5d bytes\n' empty "${flash[empty]}" "" "${ram[empty]}"
report parser 13 2
report monitor 16 4
report repair 32 12
report fallback 32 8
[[ -z $too_large ]] || fail "too large:$too_large"
