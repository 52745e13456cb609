import SaveIcon from '@mui/icons-material/Save';
import Button from '@mui/material/Button';
import FormControlLabel from '@mui/material/FormControlLabel';
import Slider from '@mui/material/Slider';
import Stack from '@mui/material/Stack';
import Switch from '@mui/material/Switch';

export function Component() {
  return (
    <Stack spacing={2} sx={{ maxWidth: 360 }}>
      <FormControlLabel control={<Switch defaultChecked />} label="Mail me when an order ships" />
      <Slider aria-label="Crates in stock" defaultValue={30} />
      <Button variant="contained" startIcon={<SaveIcon />}>
        Save
      </Button>
    </Stack>
  );
}
