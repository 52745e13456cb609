import './look.css';
import { Counter } from './Counter';

console.log(<Counter />, import.meta.env.MODE);
