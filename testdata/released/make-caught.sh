#!/bin/bash
# Makes caught.tar.zst: a workspace in which the released program has got four accounts wrong.
# usage: make-caught.sh PROGRAM, with $BOLLETTA_TEST_POSTGRES set; needs jq, zstd, psql and pg_dump.
set -euo pipefail
program=$(realpath "$1") here=$(dirname "$(realpath "$0")")
schema=caught_$$ work=$(mktemp -d)
sql() { psql -q "$BOLLETTA_TEST_POSTGRES" -c "SET client_min_messages = warning; $1"; }
sql "CREATE SCHEMA $schema"
trap 'sql "DROP SCHEMA $schema CASCADE"; rm -rf "$work"' EXIT
unset BOLLETTA_DIR BOLLETTA_DATABASE
cd "$work"

bolletta() { "$program" --dir "${dir:-workspace}" "$@"; }
import() { printf '%s\n' "$@" >input && bolletta import input; }
offer() { import "offer: $1" 'name: Esempio' 'commodity: power' "instalments: ${3:-no}" 'charges:' "  - {code: energy, label: Energia, per: kWh, price: $2}"; }
# contract ID POINT OFFER END SPLIT_PAYMENT OPENING_BALANCE
contract() {
	import contract,point,offer,end,split_payment,opening_balance,name,tax_code,address,postcode,city,province,use,annual,power_kw,start \
		"$1,IT001E0000000$2,$3,$4,$5,$6,Cliente Esempio,XXXXXX00A02F205S,Via Esempio 1,20100,Milano,MI,resident,2400,3,2026-01-01"
}
document() { bolletta invoices --contract "$1" --json | jq -rs ".[$2].$3"; }
# pay CONTRACT NTH_DOCUMENT DAY [AMOUNT]
pay() { import payment,invoice,date,amount "$1-$2,$(document "$1" "$2" number),$3,${4:-$(document "$1" "$2" to_pay)}"; }

bolletta init
offer dear 1.50 && offer plain 0.15 && offer rata 0.15 yes
contract CREDIT 1 dear 2026-02-28 no '' && contract NAME 2 plain 2026-02-28 no ''
contract SPLIT 3 plain 2026-02-28 no '' && contract OPENING 4 rata '' no -112.50
for point in 1 2 3 4; do
	import point,date,kind,reading "IT001E0000000$point,2025-12-31,actual,0" "IT001E0000000$point,2026-01-31,actual,800" "IT001E0000000$point,2026-02-28,actual,1000"
done
bolletta run --date 2026-02-05

# CREDIT's price is corrected before the due date, and the right sum is paid on time.
offer dear 0.15
bolletta rebill --contract CREDIT --period 2026-01 --reason Prezzo --date 2026-02-10
pay CREDIT 0 2026-02-20 "$(document NAME 0 to_pay)"
# SPLIT is reissued under split payment, and pays the replacement's net amount before its due date.
contract SPLIT 3 plain 2026-02-28 yes ''
bolletta reissue "$(document SPLIT 0 number)" --reason 'Scissione dei pagamenti' --date 2026-02-20
pay SPLIT 2 2026-03-04 "$(document SPLIT 2 'vat[0].taxable')"
# OPENING's balance is corrected, and nothing comes of it.
contract OPENING 4 rata '' no -12.50
pay OPENING 0 2026-02-20
bolletta run --date 2026-03-05
# NAME never pays January. It pays its closing invoice, which is then reissued.
pay NAME 1 2026-03-10 && pay OPENING 1 2026-03-10
bolletta reissue "$(document NAME 1 number)" --reason 'Nome errato' --date 2026-04-01
import point,date,kind,reading IT001E00000004,2026-03-31,actual,1200
import extra,contract,from,per,price,label 'FEE,OPENING,2025-12-10,once,25,Allacciamento'
for id in CREDIT NAME SPLIT; do bolletta run --date 2026-04-02 --contract $id; done

rm -r workspace/examples
cp -r workspace moved
dir=moved bolletta move --to "$BOLLETTA_TEST_POSTGRES&search_path=$schema"
pg_dump "$BOLLETTA_TEST_POSTGRES" --schema "$schema" --inserts --no-owner --no-privileges |
	sed -E "/^(--|\\\\|SET |SELECT pg_catalog.set_config|CREATE SCHEMA )/d; s/$schema\.//g" >workspace/postgres.sql
tar -C workspace --sort=name --owner=0 --group=0 --numeric-owner -cf - . | zstd -q -19 -f -o "$here/caught.tar.zst"
