export { IndicaError, InputError, UsageError } from './core/errors.js';
