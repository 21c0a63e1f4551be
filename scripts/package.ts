/** Writes faultline.vsix, for `code --install-extension`. */
import { join } from 'node:path';
import { packageExtension, root } from './vscode/vsix.ts';

await packageExtension(join(root, 'faultline.vsix'));
