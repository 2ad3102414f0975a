// Package simulation plays seeded histories that mix the product's features, through its own files, store
// and commands, and checks laws as it goes. It holds only tests.
//
// A seed makes two to four points and eight to fifteen months over a year's end, whose rows come late, wrong
// and out of order, with rebills and reissues in any order around the nightly run. The laws are:
//
//   - After each command: its dry run said the same. Each document reads back and can be explained, and what was asked less
//     what was owed is the balance. Only a rebill or a moved date gives a TV licence back.
//   - By the files that the bank and the SDI get: no cent is asked twice unless it came back, and then only on
//     request. A debit has the mandate of its day, and never exceeds what is open. A document goes to the SDI once
//     unless it is rejected. An export leaves nothing out. The outbox has all that left and all that was answered.
//   - After each night: the lines agree with the energy that truly flowed between the known readings. Waking
//     every contract finds nothing more. The night's jobs, done backwards, leave the same lines. Verify passes.
//   - After the last night: a fresh workspace bills the same lines and TV licence. Only contracts whose
//     prices or terms were corrected are rebilled first.
//
// The law of energy passes over a contract that is held, or whose known readings contradict each other or lack
// half a meter change; the last law passes over one that an estimate leaves held for good. Order may matter to
// held contracts, to a rebill for the next invoice, and to a TV licence instalment later than the months rebilled.
//
// The first seeds, one of them also on PostgreSQL, must use every feature. A quarter as many seeds are played
// again with wrong files that are imported, billed on and undone, and must end with the same net lines after only
// the rebills that the undos name. Half as many are played through a restore. The laws of the bank and the SDI hold
// in both. A failure is shrunk to one point, and printed as a shell script.
//
// Histories of four years, with odd readings that come years late, have one law: a night that leaves the settled
// past unread gives what one that reads it does.
//
// A feature is one file that registers the rows it adds to a history, the commands it adds to a night,
// and the laws it checks: see feature_test.go. A law must hold for any part of a history that can
// be imported, because a failure is shrunk by leaving events out.
package simulation
