import { LocalFireDepartment, Settings } from '@mui/icons-material';
import { AppBar, Button, Container, Toolbar, Typography } from '@mui/material';
import { Link, Outlet } from 'react-router';

export function Layout() {
  return (
    <>
      <AppBar position="static">
        <Toolbar>
          <LocalFireDepartment />
          <Typography variant="h6" sx={{ flexGrow: 1, ml: 1 }}>
            Firewood orders
          </Typography>
          <Button color="inherit" component={Link} to="/settings" startIcon={<Settings />}>
            Settings
          </Button>
        </Toolbar>
      </AppBar>
      <Container sx={{ py: 3 }}>
        <Outlet />
      </Container>
    </>
  );
}
