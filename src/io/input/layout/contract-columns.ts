/* Finds the columns that tell one futures or options contract from another. */
import { normalizeHeader } from './headers.js';

/** Places are -1 for what the file lacks. */
export interface ContractColumns {
  readonly expiry: number;
  /** Set if the expiry's header may mean something else, so that only a date in it counts. */
  readonly isExpiryUnsure: boolean;
  readonly strike: number;
  readonly optionType: number;
  /** `FUTSTK`, `OPTIDX` and the like. It is used only if no header surely means the expiry. */
  readonly instrument: number;
}

const EXPIRY = /^(fh|contract)?(expir(y|ation)(dt|date)?|exp(dt|date)|xprydt)$|^(contract|delivery)month$/;
const UNSURE_EXPIRY =
  /^(contract|fut|futures?)?(exp|xpry|expires|expir(y|ation)|matur(es|ity))(dt|date|day|month|time|on|at)?$|^(lasttrading(day|date)|deliverydate)$/;
const STRIKE = /^(fh)?(strike(pr|price)?|strkpric|strprice)$/;
const OPTION_TYPE = /^(fh)?(opt(ion)?type?|optntp|putcall|callput|cpflag|right)$/;
const INSTRUMENT = /^(fh)?(instrument(name|type)?|fininstrmtp)$/;

/** `symbol` is the place of the symbol column. Undefined if the file has none of these columns. */
export function findContractColumns(headers: readonly string[], symbol: number): ContractColumns | undefined {
  const names = headers.map(normalizeHeader);
  const find = (pattern: RegExp) => names.findIndex((name, place) => place !== symbol && pattern.test(name));
  const [sureExpiry, strike, optionType] = [EXPIRY, STRIKE, OPTION_TYPE].map(find);
  const isExpiryUnsure = sureExpiry < 0;
  const expiry = isExpiryUnsure ? find(UNSURE_EXPIRY) : sureExpiry;
  const instrument = isExpiryUnsure ? find(INSTRUMENT) : -1;
  return Math.max(expiry, strike, optionType, instrument) < 0
    ? undefined
    : { expiry, isExpiryUnsure, strike, optionType, instrument };
}

export const listContractPlaces = ({ expiry, strike, optionType, instrument }: ContractColumns): number[] =>
  [expiry, strike, optionType, instrument].filter((place) => place >= 0);
