import { DieView } from './die/DieView.tsx';
import { keepStateFor, save } from './host.ts';
import { mountPage } from './mount.tsx';
import './die/die.css';
import './die/physical.css';
import './die/tree.css';

mountPage('die', ({ log, die, page, selection }) => {
  keepStateFor({ log, die });
  if (selection) save({ selection });
  return <DieView page={page} />;
});
