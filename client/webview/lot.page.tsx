import { keepStateFor } from './host.ts';
import { LotView } from './lot/LotView.tsx';
import { mountPage } from './mount.tsx';
import './lot/lot.css';

mountPage('lot', ({ lot, file }) => {
  keepStateFor({ file, title: lot.title, dies: lot.dies.length });
  return <LotView lot={lot} />;
});
