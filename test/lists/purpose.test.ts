import { expect, it } from 'vitest';
import { mayAffectPrices, parsePurpose } from '../../src/io/lists/purpose.js';

const kindsOf = (wording) => parsePurpose(wording).terms.map(({ kind }) => kind);

it.each([
  ['Bonus 1:1', 2],
  [' Bonus 3 : 2', 2.5],
  ['Bonus- 1:4', 1.25],
  ['Bonus issue 1:2', 1.5],
  ['1:2 bonus', 1.5],
  ['Additional Issuance 4:1', 5],
  ['Face Value Split (Sub-Division) - From Rs 10/- Per Share To Rs 2/- Per Share', 5],
  ['Face Value Split From Rs.10 To Re.1', 10],
  ['Stock  Split From Rs.1,000/- to Rs.10/-', 100],
  ['Annual General Meeting/Dividend Rs 3/- Per Share/Bonus 1:2', 1.5],
  ['Bonus 1:1/Face Value Split (Sub-Division) - From Rs 10/- Per Share To Rs 5/- Per Share', 4],
  ['Bonus 1:1/Bonus Debentures 3:1', 2],
  ['Bonus Preference Shares 3:1/Bonus 1:2', 1.5],
  ['Div-Rs.3/Fv Spl-Rs10tors2', 5],
  ['SPL DIV RS 2/SPL 10 TO 5', 2],
  ['FVSPLT FRM RS100 TO RS 1', 100],
  ['Share Division From Rs 10 To Rs 5', 2],
  ['Bonus 1:1 & Debenture Interest', 2],
  ['FVS RS 10 TO RS 2', 5],
  ['BON1:1/FVSPLTFRMRS5TORS2', 5],
  ['BON 2:1/FVSPLIT RS2TORE1', 6],
  ['BONUS2:1/FVSPLIT10TO2', 15],
  ['Consolidation Of Equity Shares From Re 1 Per Share To Rs 10 Per Share', 0.1],
  ['CNSLDATNRS10 TO RS1000', 0.01],
  ['CONSO RE 1 TO RS 5', 0.2],
  ['Capital Reduction Rs 10 To Rs 2.50 / Consolidation Rs 2.50 To Rs.10', 0.25],
])('reads "%s" as %s shares for one', (wording, ratio) => {
  const { terms, lacksRatio } = parsePurpose(wording);
  expect(terms.reduce((product, one) => product * one.ratio, 1)).toBe(ratio);
  expect(lacksRatio).toBe(false);
});

it.each([
  ['Rights 1:4 @ Premium Rs 65/-', [[0.25, 65, true]]],
  ['Rights Issue 1: 2 At Premium Of Rs. 2.50 Per Share', [[0.5, 2.5, true]]],
  ['RGHTS 3:2@PRM RE 0.5', [[1.5, 0.5, true]]],
  ['RHTS 1:5 PRM RS 40', [[0.2, 40, true]]],
  ['Rights 1:1 At Par', [[1, 0, true]]],
  ['Rights 1:2 @ Rs 100', [[0.5, 100, false]]],
  ['Rights 1:50 @ Premium Rs 90/- With 7 Warrants For 50 Equity Shares', [[0.02, 90, true]]],
  [
    'Rights - 1:5 Fully Paid @ Premium Rs 50/- / 1:10 Partly Paid @ Premium Rs 60/-',
    [
      [0.2, 50, true],
      [0.1, 60, true],
    ],
  ],
])('reads the offers of "%s"', (wording, offers) => {
  expect(parsePurpose(wording).terms).toEqual([
    { kind: 'rights', offers: offers.map(([shares, price, isPremium]) => ({ shares, price, isPremium })) },
  ]);
});

it.each(['Demerger', 'De-Merger', 'Merger/Demerger', 'Scheme Of Arrangement In The Nature Of Demerger', 'Spin Off'])(
  'reads "%s" as a demerger',
  (wording) => expect(kindsOf(wording)).toEqual(['demerger']),
);

it.each([
  'Scheme Of Arrangement',
  'SCH OF ARRNGMT',
  'AMLGMTN',
  'CAP RED',
  'Capital Reduction - From Rs 10/- To Rs 4/- Per Share',
  'Rights 10:63',
  'RIGHTS- 7CCPS/ 7WRNTS:40',
  'Dividend Re 1/Swap 3:2',
  'AGM/Dividend/Fv Rs10 To Rs2',
  'Stock Dividend',
  'Something never seen',
])('finds no factor in "%s", and does not take it for harmless', (wording) => {
  expect(kindsOf(wording)).toEqual(['other']);
});

it.each(['Bonus issue', 'Face Value Split', 'Split 1 to 10', 'Split 1:5', 'Bonus 1:0', 'FV SPLT RE 1 TO 50 PAISE'])(
  'finds no ratio in "%s"',
  (wording) => expect(parsePurpose(wording)).toEqual({ terms: [], lacksRatio: true }),
);

it.each([
  'Annual General Meeting',
  'AGM/DIV - RS 1 PER SH',
  'SPL DIV RS 2',
  'INT PAYMNT/REDEMPTN',
  'Buyback Of Bonds',
  'Dividend - Rs 2 Per Share Pursuant To Scheme',
  'Distribution - Interest Re 1/Return Of Capital Re 1',
  'Scheme Of Arrangement - Bonus Debentures 1:1',
  'SCH AGMT-BONUS NCRPS 4:1',
  'Scheme Of Arangement- Bonus - 1 Debenture For 1 Equity Share Held',
])('knows that "%s" leaves prices alone', (wording) => expect(mayAffectPrices(wording)).toBe(false));

it('adds up the dividends of one line', () => {
  expect(parsePurpose('INTDIV- RS 9 SPLDV RS 18').terms).toEqual([{ kind: 'dividend', amount: 27 }]);
});
