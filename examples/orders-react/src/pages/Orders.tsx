import LocalShippingIcon from '@mui/icons-material/LocalShipping';
import { Chip, Paper, Table, TableBody, TableCell, TableRow, TextField } from '@mui/material';
import { styled } from '@mui/material/styles';
import { useState } from 'react';
import orders from '@/orders.json';

const Sheet = styled(Paper)(({ theme }) => ({
  padding: theme.spacing(2),
  borderTop: `4px solid ${theme.palette.primary.main}`,
}));

export function Orders() {
  const [search, setSearch] = useState('');
  const shown = orders.filter(({ wood }) => wood.toLowerCase().includes(search.toLowerCase()));
  return (
    <Sheet>
      <TextField label="Wood" size="small" value={search} onChange={(event) => setSearch(event.target.value)} />
      <Table>
        <TableBody>
          {shown.map(({ id, wood, crates, shipped }) => (
            <TableRow key={id}>
              <TableCell>#{id}</TableCell>
              <TableCell>{wood}</TableCell>
              <TableCell>{crates} crates</TableCell>
              <TableCell>{shipped && <Chip icon={<LocalShippingIcon />} label="Shipped" color="success" />}</TableCell>
            </TableRow>
          ))}
        </TableBody>
      </Table>
    </Sheet>
  );
}
