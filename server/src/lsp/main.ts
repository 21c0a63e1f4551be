import { createConnection, ProposedFeatures } from 'vscode-languageserver/node.js';

createConnection(ProposedFeatures.all).listen();
