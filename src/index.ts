export { parseFile } from './syntax/outline.js';
