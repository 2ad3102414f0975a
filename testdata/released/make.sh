#!/bin/bash
# Makes all that is generated in this folder, from the released program and nothing newer.
# usage: make.sh PROGRAM SOURCE, with $BOLLETTA_TEST_POSTGRES set; needs jq, zstd, psql and pg_dump.
set -euo pipefail
program=$(realpath "$1") source=$(realpath "$2") here=$(dirname "$(realpath "$0")")
schema=released_$$ work=$(mktemp -d)
sql() { psql -q "$BOLLETTA_TEST_POSTGRES" -c "SET client_min_messages = warning; $1"; }
sql "CREATE SCHEMA $schema"
trap 'sql "DROP SCHEMA $schema CASCADE"; rm -rf "$work"' EXIT
unset BOLLETTA_DIR BOLLETTA_DATABASE
cp -r "$here/inputs" "$here/next" "$work"
cd "$work"

# Status 3 is allowed, since two contracts are held on purpose.
bolletta() { "$program" --dir "${dir:-workspace}" "$@" || [ $? = 3 ]; }

# curve MONTH DAYS writes a made-up load curve to curve-MONTH.csv.
curve() {
	awk -v month="$1" -v days="$2" 'BEGIN {
		printf "Giorno"
		for (q = 0; q < 96; q++) printf ";%02d:%02d-%02d:%02d", q/4, q%4*15, (q+1)/4%24, (q+1)%4*15
		for (day = 1; day <= days; day++) {
			printf "\n%02d/%s/2026", day, month
			for (q = 0; q < 96; q++) printf ";0,%03d", (q >= 32 && q < 76 ? 500 : 150) + day
		}
		print ""
	}' >"curve-$1.csv"
}

# issue DAY COMMAND... issues documents. Each is then paid or refunded in full four days later,
# except that QUIET never pays, and that SHOP pays for January after its due date.
issue() {
	bolletta "${@:2}" --date "$1" --json | jq -r '
		select(.contract != "QUIET" and (.to_pay | tonumber) != 0)
		| (if .contract == "SHOP" and .period == "2026-01" then "2026-03-22" else .date[:8] + (.date[8:] | tonumber + 4 | tostring) end) as $paid
		| "PAY-\(.number),\(.number),\($paid),\(.to_pay)"' >paid
	if [ -s paid ]; then
		{ echo payment,invoice,date,amount; cat paid; } >"payments-$1.csv"
		bolletta import "payments-$1.csv"
	fi
}

bolletta init
echo 'credit_indemnities: yes' >>workspace/bolletta.yaml
echo 'a made-up password' | bolletta user add anna --role operator
bolletta import inputs/first
curve 04 30 && curve 05 31 && curve 06 30
bolletta import --point IT001E00000001 curve-04.csv curve-05.csv
issue 2025-12-16 run
issue 2026-01-16 run
issue 2026-02-16 run
issue 2026-03-16 run
bolletta import inputs/later/right-index.csv
issue 2026-03-24 rebill --period 2026-02 --reason 'Rettifica del PUN'
issue 2026-04-16 run
bolletta import inputs/later/right-name.csv
misnamed=$(bolletta invoices --contract NAME --period 2026-03 --json | jq -r .number)
issue 2026-04-22 reissue "$misnamed" --reason 'Ragione sociale errata'
bolletta release LEAK --period 2026-02 --reason 'Lettura confermata dal distributore'
bolletta import inputs/later/late-end.csv inputs/later/late-readings.csv
bolletta instalment RATA --amount 150 --reason 'Concordata con il cliente'
issue 2026-05-16 run
issue 2026-06-16 run
# June's documents are left for a later program to name.
for month in 2025-12 2026-0{1..5}; do bolletta export fatturapa --month "$month" --to workspace/sdi; done
"$program" --dir workspace verify --json | jq -r .head >"$here/head.txt"
rm -r workspace/examples
mkdir workspace/next
cp next/* curve-06.csv workspace/next

# What the release itself bills for June.
cp -r workspace ahead
dir=ahead bolletta import next
dir=ahead bolletta import --point IT001E00000001 curve-06.csv
dir=ahead bolletta run --date 2026-07-16 --json |
	jq -r '"\(.number) \(.contract) \(.kind) \(.from) \(.to) total \(.total) to_pay \(.to_pay)"' >"$here/next-month.txt"

# The dump names no schema and has no psql commands, so that any client loads it into any schema.
cp -r workspace moved
dir=moved bolletta move --to "$BOLLETTA_TEST_POSTGRES&search_path=$schema"
pg_dump "$BOLLETTA_TEST_POSTGRES" --schema "$schema" --inserts --no-owner --no-privileges |
	sed -E "/^(--|\\\\|SET |SELECT pg_catalog.set_config|CREATE SCHEMA )/d; s/$schema\.//g" >workspace/postgres.sql
tar -C workspace --sort=name --owner=0 --group=0 --numeric-owner -cf - . | zstd -q -19 -f -o "$here/workspace.tar.zst"

# The lists.
command_lines() {
	local help sub
	help=$("$program" "$@" --help)
	echo bolletta "$@"
	sed -n '/^Flags:/,$p' <<<"$help" | sed -nE 's/^ +((-.), )?(--[a-z-]+)( [^ ]+)?  .*/\3|\2|\4/p' |
		awk -F'|' -v command="$(echo bolletta "$@")" '{ value = $3 ? " VALUE" : ""; print command, $1 value; if ($2) print command, $2 value }'
	for sub in $(sed -n '/^Examples:/,/^Flags:/p' <<<"$help" | sed -nE 's/^  ([a-z]+)  +[A-Z].*/\1/p'); do
		[ "$sub" = help ] || [ "$sub" = completion ] || command_lines "$@" "$sub"
	done
}
command_lines | LC_ALL=C sort >"$here/commands.txt"

routes=$source/internal/console/routes.go
sed "s|{uploadRoute|{$(sed -n 's/^const uploadRoute = //p' "$routes")|" "$routes" |
	sed -nE 's/^\t\{"([^"]+)", ([a-z]+),.*/\1 \2/p' >"$here/routes.txt"

sed -nE '/^##/d; s/^( *)# ( *[a-zA-Z_]+:( |$))/\1\2/; /^ *[a-zA-Z_]+:/{s/ +# .*//; p}' "$source/internal/settings/bolletta.yaml" >"$here/settings.yaml"

cd "$here/../.."
go test ./internal/devkit/release -run GoNames -count 1 -record "$source"
printf '{"Replace": {"%s": "%s"}}' "$source/internal/input/released_test.go" "$PWD/internal/intake/input/released_test.go" >"$work/overlay.json"
go test -C "$source" -overlay "$work/overlay.json" -vet off ./internal/input -run ReleasedColumns -count 1 -record "$here/columns.txt"
