/** The token kinds of punctuation. */
import { code } from '../scanner.ts';

export const [OPEN, CLOSE, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [...'()[]{}'].map(code);
export const [COMMA, SEMICOLON, COLON, DOT, EQUALS, HASH, QUESTION, MINUS] = [...',;:.=#?-'].map(code);
